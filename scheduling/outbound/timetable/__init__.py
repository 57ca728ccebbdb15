"""One machine and timetabled vehicles: the least late weight, then the fewest vehicles (Li and Li 2015)."""
