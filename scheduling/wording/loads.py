"""Sizes and loads in words."""

from collections import Counter
from collections.abc import Mapping

from scheduling.interstage.case import InterstageCase, has_sizes
from scheduling.interstage.plan import Plan, Trip, units_on
from scheduling.interstage.timeline import terms_of
from scheduling.wording import units


def amount(case: InterstageCase, size: int) -> str:
    """Such as "26 pallets". In a case without sizes, vehicles hold orders."""
    if not case.load_unit:
        return units.count(size, "unit" if has_sizes(case) else "order")
    return f"{size:,} {_singular(case.load_unit) if size == 1 else case.load_unit}"


def load(case: InterstageCase, trip: Trip) -> str:
    """Such as "22 of 26 pallets", or "2 of 3" in a case without sizes."""
    capacity = terms_of(case, trip.mode).capacity
    if not trip.loads:
        return f"{len(trip.orders)}" + (f" of {capacity}" if capacity else "")
    return f"{sum(trip.loads):,} of {amount(case, capacity)}" if capacity else amount(case, sum(trip.loads))


def cargoes(plan: Plan) -> list[str]:
    """The orders on each trip, such as "A, B (2 of 5)" where B is split."""
    sizes: Counter[str] = Counter()
    for trip in plan.trips:
        sizes.update(units_on(trip))
    return [cargo(trip, sizes) for trip in plan.trips]


def cargo(trip: Trip, sizes: Mapping[str, int]) -> str:
    """An order that is missing from `sizes` counts as whole."""
    return ", ".join(
        name if part == sizes.get(name, part) else f"{name} ({part:,} of {sizes[name]:,})"
        for name, part in units_on(trip).items()
    )


def _singular(unit: str) -> str:
    """
    >>> _singular("pallets"), _singular("boxes"), _singular("kg")
    ('pallet', 'box', 'kg')
    """
    return unit.removesuffix("es" if unit.endswith(("xes", "ches", "sses")) else "s")
