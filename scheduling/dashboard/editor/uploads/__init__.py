"""Uploads for any model: a reader's questions, its faults and what it understood."""
