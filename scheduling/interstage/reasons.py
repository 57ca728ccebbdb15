"""Why a case has no plan, and what would cure it."""

import numpy as np

from scheduling.common.case import time_text
from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.kernel import Ints
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.fixed_sequence import smallest_promise, waits
from scheduling.interstage.solvers.instance import Solution

_MODEL_WORK = 1.0
_PROMISE_BROKEN = "No deliveries keep the promise of {}; a longer promise or more vehicles would help."


def why_johnson_fails(control: Control, encoding: Encoding) -> str:
    """For the manufacturer's sequence, which is proven to have no deliveries within the promise."""
    instance = encoding.instance
    if shortage := seat_shortage(encoding, instance.johnson):
        return shortage
    cure = smallest_promise(control, instance, instance.johnson)
    if cure is None:
        return _PROMISE_BROKEN.format(_promise(encoding))
    solution, promise, floor = cure
    return (
        f"No deliveries keep the promise of {_promise(encoding)}. {_longest_wait(encoding, solution)}, "
        f"and {_cure(encoding, promise, floor)}."
    )


def why_no_offer(control: Control, encoding: Encoding) -> str:
    """For a free sequence, where no offer is proven to exist."""
    instance = encoding.instance
    if shortage := seat_shortage(encoding, instance.by_m1):
        return shortage
    sequences = [instance.by_m1, instance.johnson, instance.by_m1[::-1].copy()]
    cures = [cure for sequence in sequences if (cure := smallest_promise(control, instance, sequence))]
    floor = max(encoding.promise + 1, instance.fleet.fastest_travel)
    if cures and min(cure[1] for cure in cures) > floor and instance.size <= 30 and has_cp_sat():
        from scheduling.interstage.solvers import position_model  # OR-Tools takes half a second to load.

        problem = position_model.PositionModel(instance)
        attempt = problem.minimize(control, problem.longest_wait(min(cure[1] for cure in cures)), work=_MODEL_WORK)
        floor = max(floor, attempt.floor)
        if attempt.sequence is not None and (cure := smallest_promise(control, instance, attempt.sequence)):
            cures.append(cure)
    if not cures:
        return _PROMISE_BROKEN.format(_promise(encoding))
    solution, promise, _ = min(cures, key=lambda cure: cure[1])
    return (
        f"No sequence keeps the promise of {_promise(encoding)}. In the best one found, "
        f"{_longest_wait(encoding, solution).replace('Order', 'order', 1)}, and {_cure(encoding, promise, floor)}."
    )


def seat_shortage(encoding: Encoding, sequence: Ints) -> str | None:
    """The reason, if the timetable alone is on offer and has too few seats left for the last orders of a sequence."""
    instance, fleet = encoding.instance, encoding.instance.fleet
    if fleet.express_capacity:
        return None
    made = instance.m1[sequence].cumsum()
    seats = np.where(fleet.slot_step, fleet.regular_capacity, instance.size)
    seats_from = np.append(seats[::-1].cumsum()[::-1], 0)[np.searchsorted(fleet.slot_time, made)]
    missing = np.arange(instance.size, 0, -1) - seats_from
    position = int(missing.argmax())
    if missing[position] <= 0:
        return None
    vehicles = -(-int(missing[position]) // fleet.regular_capacity)
    cure = "add regular departures, or allow express vehicles"
    if encoding.case.regular:
        cure = f"add {_count(vehicles, 'regular vehicle')} at {_time(encoding, made[-1])} or later, or allow express"
    return (
        f"Order {encoding.case.orders[sequence[position]].id} is ready at {_time(encoding, made[position])}. From then "
        f"on the timetable has {_count(seats_from[position], 'seat')} for {_count(instance.size - position, 'order')}. "
        f"To carry them all, {cure}."
    )


def _longest_wait(encoding: Encoding, solution: Solution) -> str:
    wait = waits(encoding.instance, solution)
    position = int(wait.argmax())
    ready = encoding.instance.m1[solution.sequence[: position + 1]].sum()
    return (
        f"Order {encoding.case.orders[solution.sequence[position]].id} is ready at {_time(encoding, ready)}, "
        f"the next vehicle that can take it arrives at {_time(encoding, ready + wait[position])}"
    )


def _cure(encoding: Encoding, promise: int, floor: int) -> str:
    if floor >= promise:
        return f"the smallest promise that works is {_time(encoding, promise)}"
    return f"a promise of {_time(encoding, promise)} works"


def _promise(encoding: Encoding) -> str:
    return time_text(encoding.case, encoding.case.responsiveness or 0)


def _time(encoding: Encoding, steps: int) -> str:
    return time_text(encoding.case, encoding.time.value(steps))


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
