"""The trips with which a run of `resequencing.py` starts: those of a known plan, changed to spend a budget."""

from random import Random
from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import EXPRESS, REGULAR, Instance, Solution

# The known plan's number of regular trips is most often right, and else nearly so.
_REGULAR_CHANGES = (0, 0, 0, 0, -1, 1, -1, 1, -2, 2)
# With money to spare a plan gets at most twice its express trips and so many more. Idle trips only slow a run.
_SPARE_TRIPS = 4


class Pattern(NamedTuple):
    """By trip: its mode, and the load units that have left with it or before."""

    modes: Ints
    shipped: Ints


def pattern_within(instance: Instance, like: Solution | None, budget: int, seed: int) -> Pattern | None:
    """`None` if no mix of trips near that solution's has seats for all within the budget."""
    draw, total = Random(seed), int(instance.units.sum())
    last_cuts = dict(zip(like.loads.tolist(), like.cuts.tolist(), strict=True)) if like else {}
    by_mode = [[cut for load, cut in last_cuts.items() if load % 2 == mode] for mode in (REGULAR, EXPRESS)]
    regular = len(by_mode[REGULAR]) if like else instance.most_regular_trips
    most_express = min(instance.most_trips, 2 * len(last_cuts) + _SPARE_TRIPS) if like else instance.most_trips
    mix = _mix_near(instance, regular + draw.choice(_REGULAR_CHANGES), most_express, budget)
    if mix is None:
        return None
    trips = []
    for mode, (cuts, wanted) in enumerate(zip(by_mode, mix, strict=True)):
        kept = draw.sample(cuts, min(wanted, len(cuts)))
        trips += [(cut, mode) for cut in kept + [draw.randint(1, total) for _ in range(wanted - len(kept))]]
    shipped, modes = np.array(sorted(trips), np.int64).T.copy()
    shipped[-1] = total
    return Pattern(modes, shipped)


def _mix_near(instance: Instance, regular: int, most_express: int, budget: int) -> tuple[int, int] | None:
    """The nearest number of regular trips that seats all, with as many express trips as the rest of the budget buys."""
    fleet = instance.fleet
    numbers = np.arange(instance.most_regular_trips + 1)
    left = budget - numbers * fleet.regular_cost
    express = np.minimum(
        most_express, left // fleet.express_cost if fleet.express_cost else np.abs(left) + most_express
    )
    express *= fleet.express_capacity > 0
    seats = numbers * fleet.regular_capacity + express * fleet.express_capacity
    possible = numbers[(left >= 0) & (seats >= instance.units.sum())]
    if not len(possible):
        return None
    chosen = int(possible[np.abs(possible - regular).argmin()])
    return chosen, int(express[chosen])
