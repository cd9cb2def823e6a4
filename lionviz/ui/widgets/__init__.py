"""Controls, charts and tables that more than one page uses."""
