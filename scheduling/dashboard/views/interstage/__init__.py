"""What the pages about the interstage case have in common."""
