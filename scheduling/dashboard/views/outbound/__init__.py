"""What the pages under "To customers" have in common."""
