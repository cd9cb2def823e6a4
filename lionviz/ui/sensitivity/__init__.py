"""The Sensitivity page's controls and views."""
