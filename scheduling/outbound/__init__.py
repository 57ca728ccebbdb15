"""Models of delivery from one plant to its customers. A new one is a folder here and a line in `models`."""
