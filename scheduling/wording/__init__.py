"""Results in plain words and tables, for pages, the command and reports. All text is plain: escape it to show it."""
