"""Talks: saved views that a presenter steps through."""
