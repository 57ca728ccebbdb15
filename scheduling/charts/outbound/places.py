"""Where the plant and its customers stand in a drawing. A place is a complex number, x + iy."""

import cmath
from functools import lru_cache

import numpy as np

from scheduling.outbound.routing.case import PLANT, RoutingCase

_STEPS = 80
# As a share of the longest travel time. Places that are no time apart must still be told apart.
_CLOSEST = 0.1
# Below 1, short ways are drawn longer than they are, which opens up a cluster of customers far from the plant.
_POWER = 0.6


def are_given(case: RoutingCase) -> bool:
    """Whether the case has a position for the plant and each customer with an order, and not the same one for all."""
    spots = [case.positions.get(name) for name in _names(case)]
    return all(spot and cmath.isfinite(complex(*spot)) for spot in spots) and len(set(spots)) > 1


@lru_cache(maxsize=8)
def places(case: RoutingCase) -> dict[str, complex]:
    """The case's positions, or else a sketch in which places a short drive apart stand close together."""
    names = _names(case)
    if are_given(case):
        return {name: complex(*case.positions[name]) for name in names}
    return dict(zip(names, _sketch(case, names[1:]), strict=True))


def _names(case: RoutingCase) -> list[str]:
    return [PLANT, *dict.fromkeys(order.customer for order in case.orders)]


def _sketch(case: RoutingCase, customers: list[str]) -> list[complex]:
    """Classical multidimensional scaling, refined by stress majorisation. The plant comes first."""
    count = len(customers) + 1
    times = np.zeros((count, count))
    times[:, 1:] = [[float(case.travel_time(origin, it)) for it in customers] for origin in (None, *customers)]
    times[:, 0] = times[0]
    wanted = np.maximum((times + times.T) / (2 * times.max() or 1), _CLOSEST) ** _POWER * (1 - np.eye(count))
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    spots = (vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))) @ np.array([1j, 1])
    spots += 0.01 * np.exp(2.4j * np.arange(count))  # Places that start as one would never part.
    for _ in range(_STEPS):
        apart = spots[:, None] - spots
        spots = (wanted * apart / np.maximum(abs(apart), 1e-9)).mean(axis=1)
    return [complex(spot) for spot in spots]
