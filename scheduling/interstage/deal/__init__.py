"""What coordinating gives each party: Mechanism 2, the savings and compromises."""
