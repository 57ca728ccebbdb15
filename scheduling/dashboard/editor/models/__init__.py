"""What a model adds to the editor, found by its name. Most add nothing."""
