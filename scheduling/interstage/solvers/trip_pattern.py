"""The trips with which an annealing run starts: those of a known plan, changed to spend a budget."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Load
from scheduling.interstage.solvers.delivery.line import Line, Work
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.instance import EXPRESS, REGULAR, Instance, Solution

# The known plan's number of regular trips is most often right, and else nearly so.
_REGULAR_CHANGES = (0, 0, 0, 0, -1, 1, -1, 1, -2, 2)
# A run seldom changes which departures it uses, so some start with the modes shuffled and the loads spread evenly.
_SHARE_OF_FRESH_STARTS = 0.3
# In orders' mean times on both plants together. It doubles so many times, up to the work of a few orders.
_FIRST_HEAD_START, _HEAD_STARTS = 0.04, 7
# From a regular trip as cheap as an express one, at usual prices, to one that is seldom worth it.
_PRICE_FACTORS = (0.5, 1.5)
# With money to spare a plan gets at most twice its express trips and so many more. Idle trips only slow a run.
_SPARE_TRIPS = 4


class Pattern(NamedTuple):
    """By trip: its mode, and the load units that have left with it or before."""

    modes: Ints
    shipped: Ints


def loads_of(instance: Instance, sequence: Ints, pattern: Pattern) -> list[Load]:
    """For orders of one seat: as near to the pattern as the seats allow, of which it has enough."""
    seats = _seats(instance, pattern.modes)
    at_least = np.maximum(pattern.shipped, instance.size - (seats.sum() - seats.cumsum()))
    loads, first, orders = [], 0, sequence.tolist()
    for mode, most, wanted in zip(pattern.modes.tolist(), seats.tolist(), at_least.tolist(), strict=True):
        end = min(max(wanted, first), first + most)
        loads.append(Load(mode, orders[first:end]))
        first = end
    return loads


def _seats(instance: Instance, modes: Ints) -> Ints:
    return np.where(modes == EXPRESS, instance.fleet.express_capacity, instance.fleet.regular_capacity)


def near_miss(control: Control, instance: Instance, sequence: Ints, box: Box, seed: int) -> Pattern | None:
    """Trips within the box that a sequence misses by little: they would do with a head start on both plants.

    The plants share the head start at random, which varies the departures in use. So does a random price for regular
    trips, which finds mixes that the real prices never favour.
    """
    draw, work = Random(seed), Work.of(instance, sequence)
    share, made, ahead = draw.random(), work.m1.cumsum(), work.m2[::-1].cumsum()
    head_start = _FIRST_HEAD_START * (1 + draw.random()) * float(work.m1.mean() + work.m2.mean())
    fleet = instance.fleet
    repriced = replace(
        instance, fleet=fleet._replace(regular_cost=int(fleet.regular_cost * draw.uniform(*_PRICE_FACTORS)))
    )
    for _ in range(_HEAD_STARTS):
        m1 = np.diff(np.maximum(made - int(head_start * share), 0), prepend=0)
        m2 = np.diff(np.maximum(ahead - int(head_start * (1 - share)), 0), prepend=0)[::-1]
        line = Line(repriced, sequence, Work(m1, m2, work.units))
        if instance.has_due_dates:
            line.finish_by(instance.due[sequence] + int(head_start * (1 - share)))
        found = line.cheapest(control, box.makespan, beam=1, any_will_do=True).solution
        if found and found.priced(fleet).cost <= box.cost:
            return pattern_within(instance, found, box.cost, seed, vary=False)
        head_start *= 2
    return None


def pattern_within(
    instance: Instance, like: Solution | None, budget: int, seed: int, *, vary: bool = True
) -> Pattern | None:
    """`None` if no mix of trips near that solution's has seats for all within the budget."""
    draw, total = Random(seed), int(instance.units.sum())
    last_cuts = dict(zip(like.loads.tolist(), like.cuts.tolist(), strict=True)) if like else {}
    by_mode = [[cut for load, cut in last_cuts.items() if load % 2 == mode] for mode in (REGULAR, EXPRESS)]
    regular = len(by_mode[REGULAR]) if like else instance.most_regular_trips
    most_express = min(instance.most_trips, 2 * len(last_cuts) + _SPARE_TRIPS) if like else instance.most_trips
    mix = _mix_near(instance, regular + vary * draw.choice(_REGULAR_CHANGES), most_express, budget)
    if mix is None:
        return None
    trips = []
    for mode, (cuts, wanted) in enumerate(zip(by_mode, mix, strict=True)):
        kept = draw.sample(cuts, min(wanted, len(cuts)))
        trips += [(cut, mode) for cut in kept + [draw.randint(1, total) for _ in range(wanted - len(kept))]]
    shipped, modes = np.array(sorted(trips), np.int64).T.copy()
    shipped[-1] = total
    if vary and draw.random() < _SHARE_OF_FRESH_STARTS:
        modes = np.array(draw.sample(modes.tolist(), len(modes)), np.int64)
        seats = _seats(instance, modes).cumsum()
        shipped = np.ceil(seats / seats[-1] * total).astype(np.int64)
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
