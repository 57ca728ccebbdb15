"""A case in whole numbers, as the solvers see it."""

import itertools
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.numbers import Scale
from scheduling.outbound.routing.case import RoutingCase, all_prices, all_times

# For each machine, its parts in sequence: an order's number and so many items.
Production = list[list[tuple[int, int]]]


class Vehicle(NamedTuple):
    capacity: int
    drop_cost: int
    direct_cost: list[int]


class Instance:
    """Orders are numbers. The last row of `setup`, `setup_price` and `travel` is the idle machine, or the plant.

    `unit[order][machine]` is -1 where the machine cannot make the order.
    """

    def __init__(self, case: RoutingCase) -> None:
        orders = case.orders
        self.size = len(orders)
        self.time, self.money = Scale.of(all_times(case)), Scale.of(all_prices(case))
        time, money = self.time.steps, self.money.steps
        load = Scale.of([*(order.pallets for order in orders), *(vehicle.capacity for vehicle in case.vehicles)]).steps
        self.release = [time(machine.release) for machine in case.machines]
        self.quantity = [order.quantity for order in orders]
        self.unit = [[time(it.unit_time[m.id]) if m.id in it.unit_time else -1 for m in case.machines] for it in orders]
        setups = [
            [0 if before == order.id else case.setup_time(before, order.id) for order in orders]
            for before in (*(order.id for order in orders), None)
        ]
        self.setup = [[time(value) for value in row] for row in setups]
        self.setup_price = [[money(value * case.setup_cost) for value in row] for row in setups]
        self.customer = [order.customer for order in orders]
        self.travel = [
            [time(case.travel_time(origin, to)) for to in self.customer] for origin in (*self.customer, None)
        ]
        self.opens, self.closes = ([time(order.window[side]) for order in orders] for side in (0, 1))
        self.unloading = time(case.unloading)
        self.max_trip = max(self.closes) if case.max_trip is None else time(case.max_trip)
        self.pallets = [load(order.pallets) for order in orders]
        self.vehicles = [
            Vehicle(load(it.capacity), money(it.drop_cost), [money(it.direct_cost[name]) for name in self.customer])
            for it in case.vehicles
        ]

    @property
    def direct_deadlines(self) -> list[int]:
        """When each order must be complete for a trip straight to its customer."""
        return [closes - drive for closes, drive in zip(self.closes, self.travel[-1], strict=True)]

    @cached_property
    def earliest(self) -> list[int]:
        """No order is complete sooner, even with every machine to itself."""
        first_setups = shortest_paths(self.setup)[-1].tolist()
        return [self._alone(order, setup) for order, setup in enumerate(first_setups)]

    def _alone(self, order: int, setup: int) -> int:
        quantity = self.quantity[order]
        machines = [
            (free + setup, unit) for free, unit in zip(self.release, self.unit[order], strict=True) if unit >= 0
        ]

        def is_done(time: int) -> bool:
            return (
                sum((time - start) // unit if unit else quantity for start, unit in machines if time >= start)
                >= quantity
            )

        return bisect_left(range(min(start + unit * quantity for start, unit in machines)), True, key=is_done)

    def completions(self, production: Production) -> list[int]:
        done = [0] * self.size
        for machine, parts in enumerate(production):
            now, before = self.release[machine], -1
            for order, items in parts:
                now += self.setup[before][order] + items * self.unit[order][machine]
                done[order], before = max(done[order], now), order
        return done

    def setup_cost(self, production: Production) -> int:
        chains = ([-1, *(order for order, _ in parts)] for parts in production)
        return sum(self.setup_price[before][order] for chain in chains for before, order in itertools.pairwise(chain))


def shortest_paths(matrix: list[list[int]]) -> NDArray[np.int64]:
    """With detours through other orders, which can pay where the triangle inequality fails."""
    paths = np.array(matrix, np.int64)
    for via in range(paths.shape[1]):
        np.minimum(paths, paths[:, via, None] + paths[via], out=paths)
    return paths
