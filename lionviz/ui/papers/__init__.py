"""The Papers page's controls and views."""
