"""A whole case as a workbook, with its results: written by `writing`, read by `reading`."""
