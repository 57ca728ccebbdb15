"""Opening a workbook. python-calamine gives the values, and a module for each kind of file gives what it drops."""
