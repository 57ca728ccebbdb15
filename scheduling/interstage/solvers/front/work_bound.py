"""A floor on the cost from how much M1 work one trip can carry. It bites when m2 is close to m1.

M2 can never be further ahead in work than the sum of all positive m2 - m1. So within a makespan, all orders of a trip
are made in a window of limited length before it leaves, and the windows of all trips must cover M1's work.
The window's length takes plants that never stop. PROOFS.md has the proof.
"""

import numpy as np

from scheduling.interstage.solvers.instance import Instance


def least_cost(instance: Instance, makespan: int) -> int:
    """For a fleet with express vehicles. It never rises with the makespan."""
    fleet, count, m1 = instance.fleet, instance.size, instance.m1
    longest = np.append(0, m1[instance.by_m1[::-1]].cumsum())
    lead = int(np.maximum(instance.m2 - m1, 0).sum())
    window = max(1, makespan - fleet.fastest_travel - int(instance.m2.sum()) + lead)
    in_any_window = np.minimum(np.diff(fleet.slot_time, prepend=0), window).sum()
    regular = np.arange(1 + instance.most_regular_trips)
    seats = np.minimum(regular * fleet.regular_capacity, count)
    # Regular trips carry no more than their longest orders, the timetable's windows, or a window each.
    by_regular = np.minimum(longest[seats], in_any_window)
    by_regular = np.minimum(by_regular, np.minimum(regular, longest[-1] // window + 1) * window)
    # Express trips need a window for the rest of the work, and a seat for the rest of the orders.
    rest = longest[-1] - by_regular
    orders = np.maximum(count - seats, np.searchsorted(longest, rest))
    express = np.maximum(-(-rest // window), -(-orders // fleet.express_capacity))
    return int((regular * fleet.regular_cost + np.minimum(express, count) * fleet.express_cost).min())
