"""Streamlit's options for the dashboard."""

from typing import Any

# Read before the app loads, so the checkout's .streamlit/config.toml repeats them. Without an
# address, Streamlit would listen on every interface and ask a web service for the public one.
START_UP: dict[str, Any] = {
    "server.address": "localhost",
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
}

APP: dict[str, Any] = {
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "viewer",
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    "logger.enableRich": False,
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # a full collection after each change would delay the picture
    "theme.baseFontSize": 16,
    "theme.light.primaryColor": "#a84300",
    "theme.light.backgroundColor": "#ffffff",
    "theme.light.secondaryBackgroundColor": "#f2f4f7",
    "theme.light.textColor": "#1c2430",
    "theme.dark.primaryColor": "#f07c28",
    "theme.dark.backgroundColor": "#10151d",
    "theme.dark.secondaryBackgroundColor": "#1b222e",
    "theme.dark.textColor": "#eef2f7",
}
