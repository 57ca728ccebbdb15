"""Lessons, plans made by hand, the negotiation game and exercises."""
