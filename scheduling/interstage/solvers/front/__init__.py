"""The Pareto front of makespan and cost, over all sequences."""
