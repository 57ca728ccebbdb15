"""Rooms in which a class negotiates live. The rules know neither the store nor the pages; `service` joins them."""
