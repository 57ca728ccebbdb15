"""How `interstage solve` runs and prints each family of models. A module offers `admit` and `solve_all`."""
