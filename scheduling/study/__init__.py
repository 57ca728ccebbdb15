"""Random cases for experiments."""
