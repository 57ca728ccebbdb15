"""The 3PL's cheapest offer, and the manufacturer's answer to it."""
