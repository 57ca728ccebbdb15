"""The one reader of users' tables: bytes to sheets, sheets to a table with named columns, cells to exact values."""
