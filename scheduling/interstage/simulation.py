"""The runs of a replay, side by side in arrays: a row for each order in the plan's sequence, a column for each run.

Times are counted in the case's steps. Whole numbers are exact as floats, so with no variation an order that is made
at the very moment of its departure is on board.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.numbers import Number, Scale
from scheduling.interstage.case import InterstageCase, open_time, plan_times
from scheduling.interstage.hours.open_arrays import Floats, OpenArrays
from scheduling.interstage.plan import Plan, units_on
from scheduling.interstage.timeline import timeline

Indices = NDArray[np.intp]

_CELLS_AT_ONCE = 1_000_000


class Runs(NamedTuple):
    """`misses` counts, for each departure time, the runs in which an order missed it, and `overdue` those by order."""

    makespans: Floats
    costs: Floats
    misses: Counter[Number]
    runs_with_a_miss: int
    overdue: Counter[str]
    runs_overdue: int


@dataclass(frozen=True)
class _ExpressTrip:
    """`hold` is how long the plan lets it stand although its orders and a vehicle are there."""

    positions: list[int]
    hold: int


class Simulation:
    """What all runs of a valid plan have in common."""

    def __init__(self, case: InterstageCase, plan: Plan, *, prefers_timetable: bool) -> None:
        self.case, self.plan, self.prefers_timetable = case, plan, prefers_timetable
        self.scale = Scale.of([*plan_times(case), *(trip.departs for trip in plan.trips)])
        steps, self.count = self.scale.steps, len(case.orders)
        row_of = {order.id: row for row, order in enumerate(case.orders)}
        self.rows = [row_of[name] for name in plan.sequence]
        self.m1 = np.array([steps(case.orders[row].m1) for row in self.rows], float)
        self.m2 = np.array([steps(case.orders[row].m2) for row in self.rows], float)
        self.positions = {name: position for position, name in enumerate(plan.sequence)}
        self.units = sum(order.size for order in case.orders)
        dues = {self.positions[it.id]: it.due / self.scale.step for it in case.orders if it.due is not None}
        self.dated, self.dues = list(dues), np.array(list(dues.values()), float)
        self._read_timetable()
        self._read_express()

    def _read_timetable(self) -> None:
        regular = self.case.regular
        self.departures = sorted(regular.departures, key=lambda it: it.time) if regular else []
        self.times = np.array([self.scale.steps(it.time) for it in self.departures], float)
        self.regular_travel = self.scale.steps(regular.travel) if regular else 0
        self.capacity = min(regular.capacity or self.units, self.units) if regular else 1
        index_of = {it.time: index for index, it in enumerate(self.departures)}
        self.booked, self.loads = np.zeros((2, len(self.departures)), np.intp)
        self.units_by_departure: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for trip in self.plan.trips:
            if trip.mode == "regular":
                index = index_of[trip.departs]
                self.booked[index] += 1
                for name, units in units_on(trip).items():
                    self.loads[index] += units
                    self.units_by_departure[self.positions[name]][index] += units
        vehicles = np.array([self.units if it.vehicles is None else it.vehicles for it in self.departures], np.int64)
        self.room = vehicles * self.capacity - self.loads
        self.with_room = np.flatnonzero(self.room > 0)
        self.times_with_room = self.times[self.with_room]

    def _read_express(self) -> None:
        express, steps = self.case.express, self.scale.steps
        self.has_express = express is not None and express.vehicles != 0
        self.express_travel = steps(express.travel) if express else 0
        self.express_return = steps(express.return_time) if express else 0
        self.express_capacity = (express.capacity or self.units) if express else 1
        # Enough vehicles to carry each part of each order on its own are as good as no limit.
        parts = (units for trip in self.plan.trips for units in units_on(trip).values())
        enough = sum(-(-units // self.express_capacity) for units in parts)
        self.fleet = express.vehicles if express and express.vehicles and express.vehicles < enough else None
        made = [steps(row.m1_end) for row in timeline(self.case, self.plan)]
        planned = sorted(
            (steps(trip.departs), sorted((self.positions[name] for name in trip.orders), reverse=True))
            for trip in self.plan.trips
            if trip.mode == "express"
        )
        # Trips take their vehicles in the planned order, each once its own orders and those before it are made.
        self.express_after: dict[int, list[_ExpressTrip]] = defaultdict(list)
        turn, round_trip = 0, self.express_travel + self.express_return
        for index, (departs, positions) in enumerate(planned):
            free = planned[index - self.fleet][0] + round_trip if self.fleet and index >= self.fleet else 0
            turn = max(turn, positions[0])
            self.express_after[turn].append(_ExpressTrip(positions, departs - max(made[positions[0]], free)))

    def run(self, variation: float, seed: int, runs: int) -> Runs:
        generator = np.random.default_rng(seed)
        size = _CELLS_AT_ONCE // max(self.count, len(self.departures), self.fleet or 0)
        parts = [_Batch(self, generator, variation, min(size, runs - done)).run() for done in range(0, runs, size)]
        return Runs(
            np.concatenate([part.makespans for part in parts]),
            np.concatenate([part.costs for part in parts]),
            sum((part.misses for part in parts), Counter()),
            sum(part.runs_with_a_miss for part in parts),
            sum((part.overdue for part in parts), Counter()),
            sum(part.runs_overdue for part in parts),
        )


class _Batch:
    """As many runs as fit in memory comfortably."""

    def __init__(self, common: Simulation, generator: np.random.Generator, variation: float, runs: int) -> None:
        def factors(rows: int) -> Floats:
            return generator.uniform(1 - variation, 1 + variation, (rows, runs))

        self.common, self.all_runs = common, np.arange(runs)
        # Drawn by the case's rows and then put in sequence, so that all plans meet the same delays.
        m1, m2, out, back = (factors(common.count)[common.rows] for _ in range(4))
        work_done = np.cumsum(common.m1[:, None] * m1, axis=0)
        first_plant = OpenArrays(open_time(common.case, "m1"), 0, work_done[-1].max(), common.scale.step)
        self.made = first_plant.first(work_done)
        self.work_left = np.cumsum((common.m2[:, None] * m2)[::-1], axis=0)[::-1]
        # An express trip takes the draws of the order that it waits for.
        self.express_travel, self.express_return = common.express_travel * out, common.express_return * back
        self.regular_arrivals = common.times[:, None] + common.regular_travel * factors(len(common.times))
        self.arrivals = np.zeros_like(self.made)  # Of each order's last unit.
        self.free = np.zeros((runs, common.fleet or 1))
        self.extra_regular, self.extra_express = np.zeros((2, runs))
        # Orders are made one after another, so only the latest departure and express trip to take one can take more.
        self.latest, self.taken, self.places_left = np.zeros((3, runs), np.intp)
        self.extra_departs, self.extra_arrives = np.zeros((2, runs))

    def run(self) -> Runs:
        common = self.common
        missed = np.zeros(self.regular_arrivals.shape, bool)
        for position in range(common.count):
            if booked := common.units_by_departure.get(position):
                left_behind = np.zeros(len(self.all_runs), np.intp)
                for departure, units in booked.items():
                    late = self.made[position] > common.times[departure]
                    self._arrive(position, np.where(late, 0.0, self.regular_arrivals[departure]))
                    missed[departure] |= late
                    left_behind += units * late
                while len(runs := np.flatnonzero(left_behind)):
                    left_behind[runs] -= self._rescue(position, runs, left_behind[runs])
            for trip in common.express_after.get(position, ()):
                self._arrive(trip.positions, self._send_express(trip.positions[0], self.all_runs, trip.hold)[1])
        step, regular, express = common.scale.step, common.case.regular, common.case.express
        finished = self._finished()
        makespans = finished[-1] * float(step.numerator) / float(step.denominator)
        too_late = finished[common.dated] > common.dues[:, None]
        overdue = Counter(
            {common.plan.sequence[at]: int(count) for at, count in zip(common.dated, too_late.sum(axis=1), strict=True)}
        )
        extra = self.extra_regular * float(regular.cost if regular else 0)
        extra += self.extra_express * float(express.cost if express else 0)
        misses = Counter({it.time: int(count) for it, count in zip(common.departures, missed.sum(axis=1), strict=True)})
        with_a_miss, with_overdue = (int(it.any(axis=0).sum()) for it in (missed, too_late))
        return Runs(makespans, float(common.plan.cost) + extra, misses, with_a_miss, overdue, with_overdue)

    def _arrive(self, place: int | list[int] | tuple[int, Indices], times: Floats) -> None:
        self.arrivals[place] = np.maximum(self.arrivals[place], times)

    def _finished(self) -> Floats:
        """In the second plant's working time an order ends at the latest arrival so far plus the work since."""
        common, latest = self.common, self.arrivals.max(initial=0, where=np.isfinite(self.arrivals))
        plant = OpenArrays(open_time(common.case, "m2"), latest, self.work_left[0].max(), common.scale.step)
        worked = np.maximum.accumulate(plant.worked(self.arrivals) + self.work_left)
        worked[:-1] -= self.work_left[1:]
        finished, has_no_work = plant.first(worked), common.m2 == 0
        finished[has_no_work] = self.arrivals[has_no_work]  # Done at once, open or not.
        return np.maximum.accumulate(finished)

    def _send_express(self, position: int, runs: Indices, hold: int = 0) -> tuple[Floats, Floats]:
        """Send the vehicle that is free first; when it leaves and when it arrives."""
        vehicle = self.free[runs].argmin(axis=1)
        departs = np.maximum(self.made[position, runs], self.free[runs, vehicle]) + hold
        arrives = departs + self.express_travel[position, runs]
        if self.common.fleet:
            self.free[runs, vehicle] = arrives + self.express_return[position, runs]
        return departs, arrives

    def _rescue(self, position: int, runs: Indices, units: Indices) -> Indices:
        """Put as many of the units as fit on one departure or express vehicle, and say how many are dealt with.

        The choice goes by the planned travel times: nobody knows the real ones beforehand.
        """
        common, made = self.common, self.made[position, runs]
        slot = self._next_with_room(made, runs)
        by_regular = slot < len(common.with_room)
        can_join = (self.places_left[runs] > 0) & (self.extra_departs[runs] >= made)
        if common.has_express and not common.prefers_timetable:
            leaves = np.where(can_join, self.extra_departs[runs], np.maximum(made, self.free[runs].min(axis=1)))
            due = common.times_with_room[slot[by_regular]] + common.regular_travel
            by_regular[by_regular.copy()] = due <= leaves[by_regular] + common.express_travel
        taken, others = units.copy(), runs[~by_regular]
        taken[by_regular] = self._board_regular(position, runs[by_regular], slot[by_regular], units[by_regular])
        if not common.has_express:
            self.arrivals[position, others] = np.inf
            return taken
        alone = runs[~by_regular & ~can_join]
        self.extra_departs[alone], self.extra_arrives[alone] = self._send_express(position, alone)
        self.extra_express[alone] += 1
        self.places_left[alone] = common.express_capacity
        taken[~by_regular] = np.minimum(units[~by_regular], self.places_left[others])
        self.places_left[others] -= taken[~by_regular]
        self._arrive((position, others), self.extra_arrives[others])
        return taken

    def _next_with_room(self, made: Floats, runs: Indices) -> Indices:
        """An index into `with_room`, or its length where no departure has a free place."""
        common, latest = self.common, self.latest[runs]
        slot: Indices = np.searchsorted(common.times_with_room, made)
        if len(common.with_room):
            slot = np.maximum(slot, latest + (self.taken[runs] >= common.room[common.with_room[latest]]))
        return slot

    def _board_regular(self, position: int, runs: Indices, slot: Indices, units: Indices) -> Indices:
        common = self.common
        departure = common.with_room[slot]
        before = np.where(slot == self.latest[runs], self.taken[runs], 0)
        taken: Indices = np.minimum(units, common.room[departure] - before)
        self.latest[runs], self.taken[runs] = slot, before + taken
        spare = common.booked[departure] * common.capacity - common.loads[departure] - before
        # Each is minus the extra vehicles, since floor division rounds a shortage up.
        so_far, now = (np.minimum(places, 0) // common.capacity for places in (spare, spare - taken))
        self.extra_regular[runs] += so_far - now
        self._arrive((position, runs), self.regular_arrivals[departure, runs])
        return taken
