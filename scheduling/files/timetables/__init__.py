"""Departures from a table or from a rule."""
