"""A case of timetabled shipping as arrays of whole steps."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scheduling.common.numbers import Number, Scale, simplest
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.plan import Job, Shipment, TimetablePlan

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Loading:
    """The departure that each order takes, and what follows from that."""

    departure: Ints
    late: Flags
    fleet: Ints
    late_weight: int
    vehicles: int


class Instance:
    """Departures are those with a vehicle, by rising time. `due` is an order's last one on time, or -1."""

    def __init__(self, case: TimetableCase) -> None:
        self.case = case
        orders = case.orders
        self.size = len(orders)
        self.capacity = min(case.capacity or self.size, self.size)
        self.fewest_vehicles = -(-self.size // self.capacity)
        running = sorted((it for it in case.departures if it.vehicles != 0), key=lambda it: it.time)
        self.times = [departure.time for departure in running]
        self.last = len(running) - 1
        # No departure can use more vehicles than hold every order.
        self.fleet: Ints = np.array([min(it.vehicles or self.size, self.fewest_vehicles) for it in running], np.int64)

        time_scale = Scale.of(order.processing for order in orders)
        self.weight_scale = Scale.of(order.weight for order in orders)
        self.processing: Ints = np.array([time_scale.steps(order.processing) for order in orders], np.int64)
        self.weight: Ints = np.array([self.weight_scale.steps(order.weight) for order in orders], np.int64)
        self.due: Ints = np.array(
            [self.last if it.due is None else bisect_right(self.times, it.due) - 1 for it in orders]
        )
        self.work = int(self.processing.sum())
        # The work that must ship at each departure or later, as the machine cannot have it made by the one before.
        self.needed: Ints = np.array([max(0, self.work - time_scale.steps(time)) for time in [0, *self.times[:-1]]])

    def loading(self, departure: Ints) -> Loading:
        late = departure > self.due
        fleet = -(-np.bincount(departure, minlength=self.last + 1) // self.capacity)
        return Loading(departure, late, fleet, int(self.weight[late].sum()), int(fleet.sum()))

    def plan(self, loading: Loading) -> TimetablePlan:
        used = np.flatnonzero(loading.fleet)
        shipment = np.searchsorted(used, loading.departure)
        jobs = []
        end: Number = 0
        for index in np.argsort(loading.departure, kind="stable"):
            order = self.case.orders[index]
            start, end = end, simplest(end + order.processing)
            jobs.append(Job(order.id, start, end, int(shipment[index]), bool(loading.late[index])))
        shipments = tuple(Shipment(self.times[index], int(loading.fleet[index])) for index in used)
        return TimetablePlan(self.weight_scale.value(loading.late_weight), tuple(jobs), shipments)
