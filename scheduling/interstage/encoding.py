"""The edge between a case's exact numbers and the solvers' whole ones. Every plan that comes back is checked here."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from scheduling.common.errors import BrokenPlanError
from scheduling.common.kernel import Ints
from scheduling.common.numbers import Number, Scale
from scheduling.interstage.case import (
    InterstageCase,
    has_sizes,
    latest_end,
    most_trips,
    open_time,
    plan_times,
    trip_prices,
)
from scheduling.interstage.checker import check_plan
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.plan import Plan, Point, Trip, in_hours_of, units_on
from scheduling.interstage.solvers.delivery.splits import with_fewer_splits
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance, Solution
from scheduling.interstage.solvers.shifts import NO_STOPS, Shifts, first_time, shifts_of


class Encoding:
    """A case as an `instance`, with its `promise` in steps of time (`NEVER` for none)."""

    def __init__(self, case: InterstageCase) -> None:
        self.case = case
        self.time = Scale.of(plan_times(case))
        self.money = Scale.of(trip_prices(case))
        m1 = np.array([self.time.steps(order.m1) for order in case.orders], np.int64)
        m2 = np.array([self.time.steps(order.m2) for order in case.orders], np.int64)
        units = np.array([order.size for order in case.orders], np.int64)
        m1_shifts, m2_shifts = self._shifts("m1"), self._shifts("m2")
        fleet = self._fleet(int(first_time(m1_shifts, m1.sum())), int(units.sum()))
        self.instance = Instance(m1, m2, units, self.due_dates(), fleet, m1_shifts, m2_shifts)
        # Every wait is a whole number of steps, so rounding the promise down loses nothing.
        promise = NEVER if case.responsiveness is None else self.time.steps(case.responsiveness)
        self.promise = min(promise, self.instance.horizon)
        self._has_loads = has_sizes(case)
        self._plans: WeakKeyDictionary[Solution, Plan] = WeakKeyDictionary()

    def due_dates(self, extension: Number = 0) -> Ints:
        """In steps. Orders finish at whole steps, so rounding down loses nothing."""
        dates = (order.due for order in self.case.orders)
        return np.array(
            [NEVER if due is None else min(NEVER, self.time.steps(due + extension)) for due in dates], np.int64
        )

    @cached_property
    def manufacturer_sequences(self) -> list[Ints]:
        """Johnson's, and the one by due date if it differs. Dates that round to one step still keep their order."""
        johnson, orders = self.instance.johnson, self.case.orders
        by_due = sorted(johnson.tolist(), key=lambda order: (orders[order].due is None, orders[order].due or 0))
        return [johnson] if by_due == johnson.tolist() else [johnson, np.array(by_due, np.int64)]

    def point(self, makespan: int, cost: int) -> Point:
        return in_hours_of(self.case, Point(self.time.value(makespan), self.money.value(cost)))

    def plan(self, solution: Solution, *, keep_promise: bool = False, offer: Plan | None = None) -> Plan:
        """A solution in the case's own ids and numbers, once it has passed the checker."""
        if solution not in self._plans:
            sequence = tuple(self.case.orders[order].id for order in solution.sequence.tolist())
            trips = self._trips(
                with_fewer_splits(self.instance, solution, self.promise if keep_promise else NEVER), sequence
            )
            plan = Plan(self.time.value(solution.makespan), self.money.value(solution.cost), sequence, trips)
            if faults := check_plan(self.case, plan, keep_promise=keep_promise, offer=offer):
                raise BrokenPlanError(" ".join(faults[:3]))
            self._plans[solution] = in_hours_of(self.case, plan)
        return self._plans[solution]

    def unchecked(self, solutions: Iterable[Solution]) -> int:
        """How many of them `plan` has yet to work on."""
        return sum(solution not in self._plans for solution in solutions)

    def solution(self, plan: Plan) -> Solution:
        """A valid plan whose times are whole steps, as those of the solvers are."""
        number = {order.id: index for index, order in enumerate(self.case.orders)}
        trips_of: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        for index, trip in enumerate(plan.trips):
            for name, units in units_on(trip).items():
                trips_of[name].append((index, units))
        pieces = [piece for name in plan.sequence for piece in trips_of[name]]
        turn = {index: turn for turn, index in enumerate(dict.fromkeys(index for index, _ in pieces))}
        return Solution(
            self.time.steps(plan.makespan),
            self.money.steps(plan.cost),
            np.array([number[name] for name in plan.sequence], np.int64),
            np.array([2 * turn[index] + (plan.trips[index].mode == "express") for index, _ in pieces], np.int64),
            np.array([units for _, units in pieces], np.int64).cumsum(),
            np.array([self.time.steps(plan.trips[index].departs) for index in turn], np.int64),
        )

    def _trips(self, solution: Solution, sequence: tuple[str, ...]) -> tuple[Trip, ...]:
        on_board: defaultdict[int, dict[str, int]] = defaultdict(dict)
        positions, shipped = solution.positions(self.instance).tolist(), 0
        for load, position, cut in zip(solution.loads.tolist(), positions, solution.cuts.tolist(), strict=True):
            on_board[load][sequence[position]], shipped = cut - shipped, cut
        departs = solution.departs.tolist()
        return tuple(
            Trip(
                "express" if load % 2 else "regular",
                self.time.value(departs[load // 2]),
                tuple(units),
                tuple(units.values()) if self._has_loads else (),
            )
            for load, units in sorted(on_board.items(), key=lambda entry: departs[entry[0] // 2])
        )

    def _shifts(self, plant: Plant) -> Shifts:
        hours, steps = open_time(self.case, plant), self.time.steps
        if hours.never_stops:
            return NO_STOPS
        horizon = latest_end(self.case)
        return shifts_of(((steps(start), steps(end)) for start, end in hours.periods(0, horizon)), steps(horizon))

    def _fleet(self, all_made: int, units: int) -> Fleet:
        regular, express = self.case.regular, self.case.express
        capacity = min(regular.capacity or units, units) if regular else 1
        enough = -(-units // capacity)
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
        is_limited = express and round_trip and express.vehicles and express.vehicles < most_trips(self.case)
        return Fleet(
            slot_time=np.repeat(np.array(times, np.int64), copies or 0),
            slot_step=np.repeat(np.array(steps, np.int64), copies or 0),
            regular_capacity=capacity,
            regular_travel=travels[0],
            regular_cost=self.money.steps(regular.cost) if regular else 0,
            express_capacity=min(express.capacity or units, units) if express else 0,
            express_travel=travels[-1],
            express_cost=self.money.steps(express.cost) if express else 0,
            express_vehicles=(express.vehicles or 0) if express and is_limited else 0,
            round_trip=round_trip,
        )
