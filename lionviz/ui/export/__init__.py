"""What leaves the dashboard: files, and the code that repeats a view."""
