"""The teacher's side of a room: the Run a class page and the projector."""
