"""The manufacturer's answer to an offer: the shortest makespan with the offered vehicles, and no promise."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from scheduling.common.control import Control
from scheduling.interstage.solvers.front.frontier import Box, shortest_within
from scheduling.interstage.solvers.front.week_search import search_for
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.offer.search import vehicles_of


class OfferAnswer:
    """A point of a front in disguise: the offered regular vehicles are free, and each express trip costs 1."""

    def __init__(self, control: Control, instance: Instance, offer: Solution, on_change: Callable[[], None]) -> None:
        self.offer = offer
        self._fleet = instance.fleet
        times, self._express_trips = vehicles_of(offer)
        fleet = instance.fleet._replace(
            slot_time=np.array(times, np.int64),
            slot_step=np.ones(len(times), np.int64),
            regular_cost=0,
            express_cost=1,
        )
        if not self._express_trips:
            fleet = fleet._replace(express_capacity=0, express_vehicles=0, express_travel=fleet.regular_travel)
        elif not times:
            fleet = fleet._replace(regular_travel=fleet.express_travel)
        if fleet.express_vehicles >= self._express_trips:  # With a vehicle for each trip, none waits for a return.
            fleet = fleet._replace(express_vehicles=0)
        self._search = search_for(control, replace(instance, fleet=fleet), on_change)
        self._search.frontier.add(replace(offer, cost=self._express_trips))
        self._goal = shortest_within(self._express_trips)

    def sketch(self) -> None:
        self._search.sketch(self._goal)

    def run(self) -> None:
        self._search.run(self._goal)

    @property
    def best(self) -> Solution:
        """The fastest plan so far, with the cost of the trips that it uses."""
        return self._search.frontier.within(Box(NEVER, self._express_trips))[0].priced(self._fleet)

    @property
    def least_makespan(self) -> int:
        return self._search.frontier.least_makespan(self._express_trips)
