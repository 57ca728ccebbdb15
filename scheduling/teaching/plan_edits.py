"""The moves that change a draft plan. Each returns a new draft, in which every order is still made and carried."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.draft import Draft, Load, made_at, plan_of


def naive(case: InterstageCase, sequence: Sequence[str] = ()) -> Draft:
    """Orders as listed, unless a `sequence` is given. Each takes the next regular seat, and else goes by express."""
    sequence = tuple(sequence or (order.id for order in case.orders))
    return Draft(sequence, _seated(case, sequence, (), sequence))


def fitted(case: InterstageCase, draft: Draft) -> Draft:
    """The draft for a case whose orders or kinds of vehicle have changed; the same object if it fits already."""
    known, planned = {order.id for order in case.orders}, set(draft.sequence)
    offered = [load for load in draft.loads if (case.regular if load.mode == "regular" else case.express)]
    if known == planned and len(offered) == len(draft.loads):
        return draft
    kept = _without(offered, planned - known)
    sequence = (*(it for it in draft.sequence if it in known), *(it.id for it in case.orders if it.id not in planned))
    seated = {name for load in kept for name in load.orders}
    return Draft(sequence, _seated(case, sequence, kept, [name for name in sequence if name not in seated]))


def shifted(draft: Draft, orders: Collection[str], step: int) -> Draft:
    """The orders one place earlier (-1) or later (1), as far as there is room."""
    names = list(draft.sequence[::-step])
    for at in range(1, len(names)):
        if names[at] in orders and names[at - 1] not in orders:
            names[at - 1], names[at] = names[at], names[at - 1]
    return replace(draft, sequence=tuple(names[::-step]))


def placed(draft: Draft, orders: Collection[str], before: str | None) -> Draft:
    """The orders side by side in front of another one, or with `None` at the end."""
    others = [name for name in draft.sequence if name not in orders]
    at = len(others) if before is None else others.index(before)
    return replace(draft, sequence=(*others[:at], *(name for name in draft.sequence if name in orders), *others[at:]))


def loaded(draft: Draft, orders: Collection[str], onto: Load) -> Draft:
    """The orders on one of the draft's loads, or on a new one, which is empty. A vehicle left empty stays home."""
    aboard = tuple(name for name in draft.sequence if name in orders or name in onto.orders)
    return replace(draft, loads=(*_without(draft.loads, aboard), replace(onto, orders=aboard)))


def timed(draft: Draft, load: Load, departs: Number | None) -> Draft:
    return replace(draft, loads=tuple(replace(it, departs=departs) if it == load else it for it in draft.loads))


def in_trip_order(case: InterstageCase, draft: Draft) -> Draft:
    return replace(draft, sequence=tuple(name for trip in plan_of(case, draft).trips for name in trip.orders))


def free_departures(case: InterstageCase, loads: Iterable[Load]) -> list[Number]:
    """The times at which the timetable still has a vehicle."""
    used = Counter(load.departs for load in loads if load.mode == "regular")
    timetable = case.regular.departures if case.regular else ()
    return sorted(it.time for it in timetable if it.vehicles is None or used[it.time] < it.vehicles)


def _without(loads: Iterable[Load], orders: Iterable[str]) -> tuple[Load, ...]:
    gone = set(orders)
    left = (replace(load, orders=tuple(name for name in load.orders if name not in gone)) for load in loads)
    return tuple(load for load in left if load.orders)


def _seated(
    case: InterstageCase, sequence: Sequence[str], kept: Sequence[Load], waiting: Iterable[str]
) -> tuple[Load, ...]:
    """`kept`, and new loads for the orders that are `waiting`. If need be, the last departure is overbooked."""
    made, free = made_at(case, sequence), free_departures(case, kept)
    timetable = {it.time: it.vehicles for it in case.regular.departures} if case.regular else {}
    used = Counter(load.departs for load in kept if load.mode == "regular")
    loads: list[Load] = []
    for name in waiting:
        if loads and _has_a_seat(case, loads[-1], made[name]):
            loads[-1] = replace(loads[-1], orders=(*loads[-1].orders, name))
        elif (at := bisect_left(free, made[name])) < len(free):
            loads.append(Load("regular", time := free[at], (name,)))
            used[time] += 1
            if used[time] == timetable[time]:
                del free[at]
        elif case.express:
            loads.append(Load("express", None, (name,)))
        else:
            loads.append(Load("regular", max(timetable, default=made[name]), (name,)))
    return (*kept, *loads)


def _has_a_seat(case: InterstageCase, load: Load, ready: Number) -> bool:
    terms = case.regular if load.mode == "regular" else case.express
    has_room = terms is not None and (terms.capacity is None or len(load.orders) < terms.capacity)
    return has_room and (load.departs is None or ready <= load.departs)
