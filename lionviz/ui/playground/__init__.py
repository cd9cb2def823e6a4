"""The Playground's sidebar."""
