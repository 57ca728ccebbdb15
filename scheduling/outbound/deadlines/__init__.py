"""One machine, release dates and deadlines, and the fewest trips (Fu 2014, chapter 5)."""
