"""Each page's state, and what keeps it in step with the link and the widgets."""
