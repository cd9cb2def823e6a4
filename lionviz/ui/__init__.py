"""The dashboard. docs/architecture.md says what belongs in each folder."""
