"""A case as the model over trips needs it: when trips can leave and arrive, in each plant's working time."""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Grid, Ints, helper
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance
from scheduling.interstage.solvers.shifts import first_time, worked_by


class Stretches(NamedTuple):
    """Ranges of M1's work. In M2's working time, a trip arrives at `arrives` or at its M1 work + `lead` if later."""

    ends: Ints
    arrives: Ints
    lead: Ints


class Slots(NamedTuple):
    """In M1's and in M2's working time: each slot's own trip, and an express trip that overtakes it."""

    leaves: Ints
    arrives: Ints
    overtaker_leaves: Ints
    overtaker_arrives: Ints


class Transport(NamedTuple):
    """The first three are by order. `latest_arrival` is what its due date allows, in M2's working time."""

    weights: Grid
    turns: Ints
    latest_arrival: Ints
    fleet: Fleet
    slots: Slots
    stretches: Stretches
    can_overtake: int


class Mix(NamedTuple):
    regular: int
    express: int


def transport_of(instance: Instance) -> Transport:
    """What the model leaves out only loosens it: a regular trip that overtakes, and returns during working hours."""
    fleet, first, second = instance.fleet, instance.m1_shifts, instance.m2_shifts
    if fleet.can_split and fleet.regular_travel < fleet.express_travel:
        fleet = fleet._replace(express_travel=fleet.regular_travel)
    if instance.has_hours:
        fleet = fleet._replace(express_vehicles=0)
    arrivals = fleet.slot_time + fleet.regular_travel
    slots = Slots(
        worked_by(first, fleet.slot_time),
        worked_by(second, arrivals),
        worked_by(first, arrivals - fleet.express_travel),
        worked_by(second, fleet.slot_time + 1 + fleet.express_travel),
    )
    return Transport(
        weights=np.stack([instance.m1, instance.m2, instance.units]),
        turns=np.argsort(instance.by_due).astype(np.int64),
        latest_arrival=np.where(instance.due < NEVER, worked_by(second, instance.due) - instance.m2, NEVER),
        fleet=fleet,
        slots=slots,
        stretches=_stretches(instance, fleet.express_travel),
        can_overtake=int(fleet.can_split),
    )


def _stretches(instance: Instance, travel: int) -> Stretches:
    """Cut where M1 closes, and where a trip would arrive as M2 opens or closes. In between all is linear."""
    first, second, total = instance.m1_shifts, instance.m2_shifts, int(instance.m1.sum())
    changes = np.concatenate([second.starts, second.starts[:-1] + np.diff(second.before[:-1])])
    ends = np.concatenate([first.before[1:], worked_by(first, changes[changes > 0] - travel), [total]])
    ends = np.unique(ends[(ends >= 0) & (ends <= total)])
    starts = np.append(0, ends[:-1] + 1)
    at_start, at_end = (worked_by(second, first_time(first, work) + travel) for work in (starts, ends))
    return Stretches(ends, at_start, np.minimum(at_start - starts, at_end - ends))


@helper
def seats_of(fleet: Fleet, mix: Mix) -> int:
    return mix.regular * fleet.regular_capacity + mix.express * fleet.express_capacity
