"""Finding a table in some sheets, and reading its rows as a person would."""
