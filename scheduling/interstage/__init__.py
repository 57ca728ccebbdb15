"""Two plants with a logistics provider between them (Fu 2014, chapters 3 and 4)."""
