"""The offer as a covering of M1's time line by *blocks*: runs of consecutive orders that leave together.

Under a promise only m1 matters. A block's longest order *leads*, and the others *follow* within a window. Every offer
gives such a covering. PROOFS.md proves the rules named here.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, Records, helper, record_type
from scheduling.interstage.solvers.instance import Instance
from scheduling.interstage.solvers.offer.relaxation import STORED_CELL

# The trips of a block, its followers' seats and window, and its greatest length. One that is pinned needs a departure.
KIND = record_type("regular", "express", "seats", "window", "longest", "is_pinned")
# A block that is pinned to it starts at `earliest` or later, and its orders finish from `opens` to `closes`.
DEPARTURE = record_type("earliest", "opens", "closes", "vehicles")

# With fewer steps in the mean order, rounding loses more than a covering can show.
_LEAST_STEPS_AN_ORDER = 10
# Work falls with the square of the unit, so this halves it.
_UNIT_GROWTH = 1.4


class Timeline(NamedTuple):
    """Times are in steps of `unit`. Orders of one length are a class; `lengths` and `counts` are by rising length.

    `stretch` is 1 if times were rounded down, so that an order may span one step more than its length.
    """

    unit: int
    stretch: int
    lengths: Ints
    counts: Ints
    end: int
    kinds: Annotated[Records, KIND]
    departures: Annotated[Records, DEPARTURE]

    @property
    def work(self) -> float:
        """About how many cells a covering visits."""
        seats, window, longest = (float(size) for size in largest_block(self.kinds))
        spans = (self.departures["closes"] - self.departures["earliest"] + 1).astype(float)
        loading = np.minimum(self.counts, seats + 1).sum() * seats * window * (1 + self.stretch)
        between = self.kinds["longest"][self.kinds["is_pinned"] == 0].sum(dtype=float) * self.end
        at_departures = sum(np.minimum(length, spans / 2) @ spans for length in self.kinds["longest"])
        stored = longest * len(self.kinds) * len(self.lengths) + spans.max(initial=0) * len(spans) + self.end
        return float(loading + between + at_departures + STORED_CELL * stored)


@helper
def largest_block(kinds: Records) -> tuple[int, int, int]:
    """The most seats, window and length of any kind."""
    seats = window = longest = 0
    for kind in kinds:
        seats, window, longest = max(seats, kind["seats"]), max(window, kind["window"]), max(longest, kind["longest"])
    return seats, window, longest


def has_blocks(instance: Instance) -> bool:
    """Whether each order takes one seat and M1's work is elapsed time, as blocks, packing and gaps need."""
    return not instance.has_sizes and instance.m1_shifts.never_stops


def timeline_within(instance: Instance, promise: int, most_work: float) -> Timeline | None:
    """With steps as fine as that much work allows. `None` if they would be too coarse to be of use."""
    timeline = timeline_of(instance, promise, 1)
    while timeline.work > most_work:
        unit = 1 + int(timeline.unit * _UNIT_GROWTH)
        if unit * _LEAST_STEPS_AN_ORDER > instance.m1.mean():
            return None
        timeline = timeline_of(instance, promise, unit)
    return timeline


def timeline_of(instance: Instance, promise: int, unit: int) -> Timeline:
    """Coarse steps: every moment is rounded down, and every limit on a duration up."""
    lengths, counts = np.unique(instance.m1 // unit, return_counts=True)
    total, stretch = int(instance.m1.sum()), int(unit > 1)
    window = promise - instance.fleet.regular_travel
    leaves, vehicles = _usable_departures(instance, window)
    kinds = np.array(list(_kinds(instance, promise, leaves, vehicles)), KIND)
    for limit in ("window", "longest"):
        kinds[limit] = -(-kinds[limit] // unit)
    departures = np.zeros(len(leaves), DEPARTURE)
    departures["opens"] = np.maximum(leaves - window, 0) // unit
    departures["earliest"] = np.maximum(departures["opens"] - lengths[-1] - stretch, 0)
    departures["closes"] = np.minimum(leaves, total) // unit
    departures["vehicles"] = vehicles
    return Timeline(unit, stretch, lengths, counts, total // unit, kinds, departures)


def _usable_departures(instance: Instance, window: int) -> tuple[Ints, Ints]:
    """Their times and their vehicles."""
    fleet = instance.fleet
    times, vehicles = np.unique(fleet.slot_time, return_counts=True)
    vehicles[np.isin(times, fleet.slot_time[fleet.slot_step == 0])] = instance.size
    is_usable = (times - window <= instance.m1.sum()) & (window >= 0)
    return times[is_usable], vehicles[is_usable]


def _kinds(instance: Instance, promise: int, leaves: Ints, vehicles: Ints) -> Iterator[tuple[int, ...]]:
    """Rows of `KIND`: some vehicles of one departure, or an express trip with the regular ones that it surrounds."""
    fleet, rising = instance.fleet, np.sort(instance.m1)
    shortest_first, longest_first = rising.cumsum(), rising[::-1].cumsum().tolist()
    regular_window, express_window = promise - fleet.regular_travel, promise - fleet.express_travel

    def kinds_within(window: int, regulars: range, express: int) -> Iterator[tuple[int, ...]]:
        """Regular trips are added until all the orders that fit in the window have a seat."""
        most_followers = int(np.searchsorted(shortest_first[:-1], window, side="right"))
        for regular in regulars:
            seats = min(most_followers, regular * fleet.regular_capacity + express * fleet.express_capacity - 1)
            filled = min(window, longest_first[seats - 1]) if seats else 0
            yield regular, express, seats, filled, min(filled + longest_first[0], longest_first[seats]), not express
            if seats == most_followers:
                return

    yield from kinds_within(regular_window, range(1, vehicles.max(initial=0) + 1), express=0)
    if fleet.express_capacity and express_window >= 0:
        # Surrounded trips: their windows lie strictly inside that of the express trip.
        spread = express_window - regular_window if fleet.express_capacity > 1 else 0
        sent = np.append(0, vehicles.cumsum())
        most_regular = (sent[np.searchsorted(leaves, leaves + spread)] - sent[:-1]).max(initial=0)
        yield from kinds_within(express_window, range(most_regular + 1), express=1)
