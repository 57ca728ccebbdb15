"""Algorithms on whole numbers. They know nothing of ids, units or wording."""
