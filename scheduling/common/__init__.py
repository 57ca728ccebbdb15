"""What every model shares: exact numbers, errors, statuses and the control of a running solve."""
