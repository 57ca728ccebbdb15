"""A module or folder for each page that needs more than its script, and a folder for each family of models."""
