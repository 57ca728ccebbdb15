"""Sentences and tables about changed terms."""
