"""Travel times from the positions of the plant and the customers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, show, simplest
from scheduling.common.records import quote
from scheduling.files.cases.routing.parts import Parts, PlaceRow
from scheduling.wording.units import count

_EARTH_RADIUS_KM = 6371.0088


def with_travel(parts: Parts, speed: Number, time_unit: str) -> tuple[Parts, str]:
    """The parts with each missing travel time computed, and a sentence that says how.

    `speed` is per hour, or per time unit where the length of that is not known.
    """
    if speed <= 0:
        raise InvalidInputError.at("", f"found {show(speed)}, expected a speed above 0")
    seconds, axes = seconds_in(time_unit), parts.axes("travel")
    # Rounding up never promises an arrival that the distance rules out.
    step, steps_in_period = (Fraction(60, seconds), 60) if seconds else (Fraction(1, 100), 100)
    places = {it.id: it for it in parts.customers if it.x is not None or it.latitude is not None}
    gaps = [(a, b) for a in axes.rows for b in axes.columns if a != b and b not in parts.travel.get(a, {})]
    if lost := list({name: None for gap in gaps if axes.needs(*gap) for name in gap if name not in places}):
        names = ", ".join(map(quote, lost[:10])) + ", …" * (len(lost) > 10)
        raise InvalidInputError.at("", f"travel times need a position for {names}; give it under Customers")
    on_globe = _is_on_globe(parts.customers)
    travel = {name: dict(row) for name, row in parts.travel.items()}
    computed = [(a, b) for a, b in gaps if a in places and b in places]
    for a, b in computed:
        distance = (_great_circle if on_globe else _straight_line)(places[a], places[b])
        time = math.ceil(round(distance / speed * steps_in_period, 9)) * step
        if time > LARGEST_VALUE:
            raise InvalidInputError.at("", f"is too slow for the distance from {quote(a)} to {quote(b)}")
        travel.setdefault(a, {})[b] = simplest(time)
    kept = sum(map(len, parts.travel.values()))
    return replace(parts, travel=travel), (
        f"Computed {count(len(computed), 'travel time')} from {'great-circle' if on_globe else 'straight-line'} "
        f"distances at {show(speed)}{' km' * on_globe} per {'hour' if seconds else 'time unit'}, rounded up to "
        f"{'whole minutes' if seconds else 'two decimals'}.{f' Kept the {kept:,} that were given.' * bool(kept)}"
    )


def flattened(places: Sequence[PlaceRow]) -> Sequence[PlaceRow]:
    """For drawing, latitudes and longitudes become kilometres east and north of the first place that has them."""
    if not _is_on_globe(places):
        return places
    north, east = next(_radians(place) for place in places if place.latitude is not None)

    def flat(place: PlaceRow) -> PlaceRow:
        latitude, longitude = _radians(place)
        x, y = math.remainder(longitude - east, math.tau) * math.cos(north), latitude - north
        return PlaceRow(id=place.id, x=round(x * _EARTH_RADIUS_KM, 3), y=round(y * _EARTH_RADIUS_KM, 3))

    return [place if place.latitude is None else flat(place) for place in places]


def _is_on_globe(places: Sequence[PlaceRow]) -> bool:
    return any(place.latitude is not None for place in places)


def _radians(place: PlaceRow) -> tuple[float, float]:
    return math.radians(place.latitude or 0), math.radians(place.longitude or 0)


def _straight_line(a: PlaceRow, b: PlaceRow) -> float:
    return math.dist((a.x or 0, a.y or 0), (b.x or 0, b.y or 0))


def _great_circle(a: PlaceRow, b: PlaceRow) -> float:
    (north, east), (to_north, to_east) = _radians(a), _radians(b)
    across = math.cos(north) * math.cos(to_north) * math.sin((to_east - east) / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(math.sin((to_north - north) / 2) ** 2 + across)))
