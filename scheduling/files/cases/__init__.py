"""Whole cases as case files, workbooks and links. A model with needs of its own has a folder here."""
