"""The guided start: from a spreadsheet to a deal in three steps."""
