"""The views of the What if page."""
