"""Figures of what happens when the terms change."""
