"""A line that no real sequence beats, for bounds. PROOFS.md proves the rules named here."""

from collections.abc import Sequence

import numpy as np

from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.line import Line, Work
from scheduling.interstage.solvers.instance import NEVER, Instance
from scheduling.interstage.solvers.shifts import done_at, first_time, latest_start, worked_by

# With sizes, the load units are cut into at most so many even parts an order. More would tighten the bound by little.
_PARTS_AN_ORDER = 4


def ideal_line(instance: Instance, head: Sequence[int] = (), tail: Sequence[int] = (), promise: int = NEVER) -> Line:
    """Real orders at both ends, and between them positions that no sequence of the others makes sooner or due later.

    Ideal line: each has the least M1 work behind it and the least M2 work ahead. It stands for no real order.
    """
    is_free = np.ones(instance.size, bool)
    is_free[[*head, *tail]] = False
    free = np.flatnonzero(is_free)
    work = middle = _with_sizes(instance, is_free) if instance.has_sizes else _one_seat_each(instance, free)
    if head or tail:
        first, last = (Work.of(instance, np.array(orders, np.int64)) for orders in (head, tail))
        work = Work(*map(np.concatenate, zip(first, middle, last, strict=True)))
    line = Line(instance, instance.by_m1, work, promise)
    between = slice(len(head), len(head) + len(middle.units))
    begun = int(work.m1[: len(head)].sum())
    if promise < NEVER:
        most_work = _most_m1_work(instance, is_free, middle.units.cumsum())
        line.latest[between] = first_time(instance.m1_shifts, begun + most_work) + promise
    if instance.has_due_dates:
        line.finish_by(
            np.concatenate([instance.due[list(head)], np.full_like(middle.units, NEVER), instance.due[list(tail)]])
        )
        _keep_free_due_dates(instance, line, _among(instance.by_due, is_free & (instance.due < NEVER)), between, begun)
    return line


def _among(orders: Ints, is_chosen: np.ndarray) -> Ints:
    chosen: Ints = orders[is_chosen[orders]]
    return chosen


def _one_seat_each(instance: Instance, free: Ints) -> Work:
    return Work(np.sort(instance.m1[free]), np.sort(instance.m2[free])[::-1], instance.units[free])


def _with_sizes(instance: Instance, is_free: np.ndarray) -> Work:
    """Each part is made when its first unit could be, and has only the M2 work ahead that its last unit must have."""
    total = int(instance.units[is_free].sum())
    parts = min(total, _PARTS_AN_ORDER * int(is_free.sum()))
    # The first unit has all M2 work ahead and the last all M1 work behind, so each is a part of its own.
    cuts = np.union1d(np.arange(parts + 1) * total // parts, [1, total - 1])
    made = _least_work(instance.m1, instance.units, _among(instance.by_m1_a_unit, is_free), cuts[:-1] + 1)
    ahead = _least_work(instance.m2, instance.units, _among(instance.by_m2_a_unit, is_free), total - cuts[1:] + 1)
    return Work(np.diff(made, prepend=0), -np.diff(ahead, append=0), np.diff(cuts))


def _least_work(work: Ints, units: Ints, by_ratio: Ints, wanted: Ints) -> Ints:
    """Least work: a floor on the work of orders that hold the wanted units, by their ratios and by their number."""
    times, sizes = work[by_ratio], units[by_ratio]
    ends = sizes.cumsum()
    last = np.searchsorted(ends, wanted)
    spare, (each, rest) = ends[last] - wanted, np.divmod(times[last], sizes[last])
    by_share = times.cumsum()[last] - each * spare - rest * spare // sizes[last]
    by_number = np.sort(times).cumsum()[np.searchsorted(np.sort(sizes)[::-1].cumsum(), wanted)]
    least: Ints = np.maximum(by_share, by_number)
    return least


def _most_m1_work(instance: Instance, is_free: np.ndarray, ends: Ints) -> Ints:
    """Positions: a unit is made by the time that the longest orders would be, were they also the smallest."""
    m1, sizes = instance.m1[is_free], instance.units[is_free]
    most: Ints = np.sort(m1)[::-1].cumsum()[np.searchsorted(np.sort(sizes).cumsum(), ends)]
    if instance.has_sizes:  # All but the rest of its own order is made after it.
        later = ends[-1] - ends - (sizes.max() - 1)
        least = _least_work(instance.m1, instance.units, _among(instance.by_m1_a_unit, is_free), np.maximum(later, 1))
        most = np.minimum(most, m1.sum() - np.where(later > 0, least, 0))
    return most


def _keep_free_due_dates(instance: Instance, line: Line, by_due: Ints, between: slice, begun: int) -> None:
    """Due together: the orders due by a date are all made, carried and finished by then, in whichever sequence."""
    if not len(by_due):
        return
    shifts, due, work = instance.m2_shifts, instance.due[by_due], Work.of(instance, by_due)
    shortest = np.minimum.accumulate(work.m2)
    starts = np.full_like(line.ends, NEVER)
    starts[between.start] = (worked_by(shifts, due) - work.m2.cumsum()).min()
    line.start_by(starts)
    arrivals = np.full_like(line.ends, NEVER)
    units = work.units.cumsum() + (line.ends[between.start - 1] if between.start else 0)
    covered = np.searchsorted(line.ends, units, side="right") - 1
    np.minimum.at(arrivals, covered, latest_start(shifts, due, shortest))
    earliest = first_time(instance.m1_shifts, begun + work.m1.cumsum()) + instance.fleet.fastest_travel
    if np.any(done_at(shifts, earliest, shortest) > due):
        arrivals[-1] = -1
    line.arrive_by(arrivals)
