"""The best deliveries for a fixed sequence."""
