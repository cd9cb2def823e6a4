"""The Compare page's controls and views."""
