"""The model over trips: which trip each order rides, by branch and bound on a linear program."""
