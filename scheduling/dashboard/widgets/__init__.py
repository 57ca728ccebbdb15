"""Inputs and blocks of a page that serve any model."""
