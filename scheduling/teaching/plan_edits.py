"""The moves that change a draft plan. Each returns a new draft, in which every order is still made and carried."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from scheduling.common.numbers import Number
from scheduling.interstage.case import MOST_UNITS, InterstageCase, has_sizes
from scheduling.interstage.draft import made_at, plan_of
from scheduling.interstage.loads import Draft, Load
from scheduling.interstage.timeline import terms_of


def naive(case: InterstageCase, sequence: Sequence[str] = ()) -> Draft:
    """Orders as listed, unless a `sequence` is given. Each takes the next regular seat, and else goes by express."""
    sequence = tuple(sequence or (order.id for order in case.orders))
    return Draft(sequence, _seated(case, sequence, (), sequence))


def fitted(case: InterstageCase, draft: Draft) -> Draft:
    """The draft for a case whose orders, sizes or kinds of vehicle have changed; the same object if it fits already."""
    known, planned = {order.id for order in case.orders}, set(draft.sequence)
    offered = [load for load in draft.loads if (case.regular if load.mode == "regular" else case.express)]
    carried = _carried(offered)
    whole = {order.id for order in case.orders if carried[order.id] == order.size}
    if known == planned == whole and len(offered) == len(draft.loads):
        return draft
    kept = _without(offered, planned - whole)
    kept = tuple(load.carrying(load.cargo, has_units=has_sizes(case)) for load in kept)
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


def loaded(draft: Draft, orders: Collection[str], onto: Load, most: int | None = None) -> Draft:
    """The orders on one of the draft's loads, or on a new one, which is empty. A vehicle left empty stays home.

    With `most`, only so many units of each order move, from its last loads first.
    """
    others, cargo = list(draft.loads), Counter(onto.cargo)
    has_units = any(load.units for load in others)
    if onto.orders:
        others.remove(onto)
    moved: Counter[str] = Counter()
    for at, load in reversed(list(enumerate(others))):
        leaving = {
            name: min(units, (most or moved[name] + units) - moved[name])
            for name, units in load.cargo.items()
            if name in orders
        }
        moved.update(leaving)
        others[at] = load.carrying(Counter(load.cargo) - Counter(leaving), has_units=has_units)
    aboard = onto.carrying({name: cargo[name] + moved[name] for name in draft.sequence}, has_units=has_units)
    return replace(draft, loads=tuple(load for load in (*others, aboard) if load.orders))


def timed(draft: Draft, load: Load, departs: Number | None) -> Draft:
    at = draft.loads.index(load)  # The full vehicles of one large order are equal.
    return replace(draft, loads=(*draft.loads[:at], replace(load, departs=departs), *draft.loads[at + 1 :]))


def in_trip_order(case: InterstageCase, draft: Draft) -> Draft:
    return replace(
        draft, sequence=tuple(dict.fromkeys(it for trip in plan_of(case, draft).trips for it in trip.orders))
    )


def free_departures(case: InterstageCase, loads: Iterable[Load]) -> list[Number]:
    """The times at which the timetable still has a vehicle."""
    used = Counter(load.departs for load in loads if load.mode == "regular")
    timetable = case.regular.departures if case.regular else ()
    return sorted(it.time for it in timetable if it.vehicles is None or used[it.time] < it.vehicles)


def _carried(loads: Iterable[Load]) -> Counter[str]:
    carried: Counter[str] = Counter()
    for load in loads:
        carried.update(load.cargo)
    return carried


def _without(loads: Iterable[Load], orders: Iterable[str]) -> tuple[Load, ...]:
    gone = set(orders)
    cargoes = ((load, {name: units for name, units in load.cargo.items() if name not in gone}) for load in loads)
    left = (load.carrying(cargo, has_units=bool(load.units)) for load, cargo in cargoes)
    return tuple(load for load in left if load.orders)


def _seated(
    case: InterstageCase, sequence: Sequence[str], kept: Sequence[Load], waiting: Iterable[str]
) -> tuple[Load, ...]:
    """`kept`, and new loads for the orders that are `waiting`. If need be, the last departure is overbooked."""
    made, free = made_at(case, sequence), free_departures(case, kept)
    timetable = {it.time: it.vehicles for it in case.regular.departures} if case.regular else {}
    used = Counter(load.departs for load in kept if load.mode == "regular")
    sizes, has_units = {order.id: order.size for order in case.orders}, has_sizes(case)

    def another_vehicle(ready: Number) -> Load:
        if (at := bisect_left(free, ready)) < len(free):
            used[time := free[at]] += 1
            if used[time] == timetable[time]:
                del free[at]
            return Load("regular", time, ())
        return Load("express", None, ()) if case.express else Load("regular", max(timetable, default=ready), ())

    loads: list[Load] = []
    for name in waiting:
        while sizes[name]:
            if not loads or not (room := _room(case, loads[-1], made[name])):
                loads.append(another_vehicle(made[name]))
                room = terms_of(case, loads[-1].mode).capacity or MOST_UNITS
            taken = min(room, sizes[name])
            loads[-1] = loads[-1].carrying(loads[-1].cargo | {name: taken}, has_units=has_units)
            sizes[name] -= taken
    return (*kept, *loads)


def _room(case: InterstageCase, load: Load, ready: Number) -> int:
    """The places left for an order that is made at `ready`."""
    has_left = load.departs is not None and ready > load.departs
    return 0 if has_left else (terms_of(case, load.mode).capacity or MOST_UNITS) - sum(load.cargo.values())
