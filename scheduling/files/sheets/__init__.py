"""From a file to sheets of cells, and from cells to a workbook."""
