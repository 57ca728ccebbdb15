"""The one editor of cases, driven by the fields that each model declares."""
