"""What happens when the terms change. No search here needs the worth of time, so that can change for free."""
