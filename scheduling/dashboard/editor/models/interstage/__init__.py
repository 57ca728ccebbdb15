"""What the interstage model adds to the editor."""
