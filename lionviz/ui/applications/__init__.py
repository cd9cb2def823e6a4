"""The Applications page's controls and design checker."""
