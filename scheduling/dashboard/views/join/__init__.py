"""A student's phone in a class. It is drawn from the seat's view alone."""
