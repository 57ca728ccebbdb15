"""Results as JSON answers, CSV files and sheets. Each family of models has a folder here."""
