"""Parallel machines with setups, and routes with time windows (Fu 2014, chapter 6)."""
