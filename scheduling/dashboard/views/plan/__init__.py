"""The page "Plan it yourself", and today's plan as the benchmark of the savings."""
