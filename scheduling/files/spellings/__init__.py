"""Numbers, money, units and dates as people write them."""
