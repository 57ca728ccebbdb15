"""The tables and matrices of a routing case."""
