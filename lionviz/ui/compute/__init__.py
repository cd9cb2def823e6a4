"""Runs and studies that are computed in the background, and their caches."""
