"""The edge between a case's exact numbers and the solvers' whole ones. Every plan that comes back is checked here."""

from collections import defaultdict
from weakref import WeakKeyDictionary

import numpy as np

from scheduling.common.errors import BrokenPlanError
from scheduling.common.numbers import Scale
from scheduling.interstage.case import InterstageCase, plan_times, trip_prices
from scheduling.interstage.checker import check_plan
from scheduling.interstage.plan import Plan, Point, Trip, in_hours_of
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance, Solution


class Encoding:
    """A case as an `instance`, with its `promise` in steps of time (`NEVER` for none)."""

    def __init__(self, case: InterstageCase) -> None:
        self.case = case
        self.time = Scale.of(plan_times(case))
        self.money = Scale.of(trip_prices(case))
        m1 = np.array([self.time.steps(order.m1) for order in case.orders], np.int64)
        m2 = np.array([self.time.steps(order.m2) for order in case.orders], np.int64)
        self.instance = Instance(m1, m2, self._fleet(int(m1.sum())))
        # Every wait is a whole number of steps, so rounding the promise down loses nothing.
        promise = NEVER if case.responsiveness is None else self.time.steps(case.responsiveness)
        self.promise = min(promise, self.instance.horizon)
        self._plans: WeakKeyDictionary[Solution, Plan] = WeakKeyDictionary()

    def point(self, makespan: int, cost: int) -> Point:
        return in_hours_of(self.case, Point(self.time.value(makespan), self.money.value(cost)))

    def plan(self, solution: Solution, *, keep_promise: bool = False, offer: Plan | None = None) -> Plan:
        """A solution in the case's own ids and numbers, once it has passed the checker."""
        if solution not in self._plans:
            sequence = tuple(self.case.orders[order].id for order in solution.sequence.tolist())
            loads = defaultdict(list)
            for name, load in zip(sequence, solution.loads.tolist(), strict=True):
                loads[load].append(name)
            trips = tuple(
                Trip("express" if load % 2 else "regular", self.time.value(solution.departs[load // 2]), tuple(names))
                for load, names in sorted(loads.items(), key=lambda entry: solution.departs[entry[0] // 2])
            )
            plan = Plan(self.time.value(solution.makespan), self.money.value(solution.cost), sequence, trips)
            if faults := check_plan(self.case, plan, keep_promise=keep_promise, offer=offer):
                raise BrokenPlanError(" ".join(faults[:3]))
            self._plans[solution] = in_hours_of(self.case, plan)
        return self._plans[solution]

    def solution(self, plan: Plan) -> Solution:
        """A valid plan whose times are whole steps, as those of the solvers are."""
        number = {order.id: index for index, order in enumerate(self.case.orders)}
        trip_of = {name: trip for trip in plan.trips for name in trip.orders}
        first_orders = list(dict.fromkeys(trip_of[name].orders[0] for name in plan.sequence))
        load = {name: 2 * index + (trip_of[name].mode == "express") for index, name in enumerate(first_orders)}
        return Solution(
            self.time.steps(plan.makespan),
            self.money.steps(plan.cost),
            np.array([number[name] for name in plan.sequence], np.int64),
            np.array([load[trip_of[name].orders[0]] for name in plan.sequence], np.int64),
            np.array([self.time.steps(trip_of[name].departs) for name in first_orders], np.int64),
        )

    def _fleet(self, all_made: int) -> Fleet:
        count, regular, express = len(self.case.orders), self.case.regular, self.case.express
        capacity = min(regular.capacity or count, count) if regular else 1
        enough = -(-count // capacity)
        times, copies, steps, late_vehicles = [], [], [], 0
        for departure in sorted(regular.departures, key=lambda entry: entry.time) if regular else ():
            vehicles = enough if departure.vehicles is None else departure.vehicles
            if vehicles and late_vehicles < enough:  # Once all is made, an earlier vehicle is always better.
                times.append(self.time.steps(departure.time))
                copies.append(vehicles if vehicles < enough else 1)
                steps.append(int(vehicles < enough))
                late_vehicles += vehicles if times[-1] >= all_made else 0
        if express and express.vehicles == 0:
            express = None
        # A mode that is not on offer borrows the other's travel time, which keeps the fleet simple.
        travels = [self.time.steps(mode.travel) for mode in (regular if times else None, express) if mode] or [0]
        round_trip = self.time.steps(express.travel + express.return_time) if express else 0
        is_limited = express and round_trip and express.vehicles and express.vehicles < count
        return Fleet(
            slot_time=np.repeat(np.array(times, np.int64), copies or 0),
            slot_step=np.repeat(np.array(steps, np.int64), copies or 0),
            regular_capacity=capacity,
            regular_travel=travels[0],
            regular_cost=self.money.steps(regular.cost) if regular else 0,
            express_capacity=min(express.capacity or count, count) if express else 0,
            express_travel=travels[-1],
            express_cost=self.money.steps(express.cost) if express else 0,
            express_vehicles=(express.vehicles or 0) if express and is_limited else 0,
            round_trip=round_trip,
        )
