"""The page For the teacher: exercises for a class, and links to hand out."""
