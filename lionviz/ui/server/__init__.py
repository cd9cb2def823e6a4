"""The web server, its connections to browsers, and what the host sets."""
