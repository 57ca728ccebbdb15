"""How a plan fares when processing and travel take more or less time than planned."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import Number, exact
from scheduling.common.records import quote
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.checker import check_plan
from scheduling.interstage.hours.open_arrays import Floats
from scheduling.interstage.plan import Plan
from scheduling.interstage.simulation import Runs, Simulation
from scheduling.interstage.timeline import OrderTimes, timeline

Rescue = Literal["soonest", "timetable"]

MOST_RUNS = 100_000


@dataclass(frozen=True)
class DepartureRisk:
    """A regular departure that the plan uses. `slack` is the planned time from its last order being made until then.

    It counts the time in which the first plant is open. `risk` is the share of runs in which at least one of its
    `orders` is made too late for it.
    """

    time: Number
    orders: int
    slack: Number
    risk: float


@dataclass(frozen=True)
class DueDateRisk:
    """`slack` is the second plant's working time from the order's planned finish until it is `due`.

    `risk` is the share of runs in which it finishes later than that, or never.
    """

    order: str
    due: Number
    slack: Number
    risk: float


@dataclass(frozen=True, eq=False)
class Replay:
    """The makespan and the cost of each run. The makespan is infinite where an order finds no vehicle at all.

    `miss_risk` is the share of runs in which any order misses its regular departure, and `due_risk` the share in
    which any misses its due date. `due_dates` has the orders with one, in the plan's sequence.
    """

    plan: Plan
    variation: float
    makespans: Floats
    costs: Floats
    miss_risk: float
    departures: tuple[DepartureRisk, ...]
    due_risk: float = 0.0
    due_dates: tuple[DueDateRisk, ...] = ()

    @property
    def late_risk(self) -> float:
        """The share of runs that finish later than planned, or not at all."""
        return float(np.mean(self.makespans > float(self.plan.makespan)))

    @property
    def stranded_risk(self) -> float:
        """The share of runs that never finish, since no vehicle is left for an order."""
        return float(np.mean(np.isinf(self.makespans)))

    def makespan_within(self, share: float) -> float:
        """The time by which this share of the runs has finished; infinite if too many never do."""
        return _quantile(self.makespans, share)

    def cost_within(self, share: float) -> float:
        """The cost that this share of the runs does not exceed."""
        return _quantile(self.costs, share)


def replay(
    case: InterstageCase,
    plan: Plan,
    *,
    variation: Number | float = 0.1,
    seed: int = 1,
    runs: int = 1_000,
    rescue: Rescue = "soonest",
) -> Replay:
    """Run a plan many times, with each processing and travel time drawn evenly within `variation` (0.1 is ±10%).

    The sequence stays, and work pauses while its plant is closed. Regular vehicles leave on time, and express trips
    wait for their orders and for a vehicle.

    An order that misses its departure takes a free place on a later one or an extra express trip: whichever is due to
    arrive first with `rescue="soonest"`, and express only as the last resort with `"timetable"`. With neither left,
    the run never finishes. Planned trips are always paid, and extra vehicles on top.

    A seed gives each order the same processing times in every plan of the case, so plans compare fairly.
    """
    spread = _checked(case, plan, variation, seed, runs, rescue)
    found = Simulation(case, plan, prefers_timetable=rescue == "timetable").run(spread, seed, runs)
    rows = timeline(case, plan)
    departures, due_dates = _departure_risks(case, plan, rows, found), _due_date_risks(case, rows, found)
    miss_risk, due_risk = found.runs_with_a_miss / runs, found.runs_overdue / runs
    return Replay(plan, spread, found.makespans, found.costs, miss_risk, departures, due_risk, due_dates)


@dataclass(frozen=True)
class Delays:
    """The settings under which plans are compared. The defaults are those of the dashboard and the brief."""

    percent: int = 10
    seed: int = 1
    rescue: Rescue = "soonest"
    runs: int = 2_000

    def replay(self, case: InterstageCase, plan: Plan) -> Replay:
        return replay(case, plan, variation=self.percent / 100, seed=self.seed, runs=self.runs, rescue=self.rescue)


def _departure_risks(
    case: InterstageCase, plan: Plan, rows: list[OrderTimes], found: Runs
) -> tuple[DepartureRisk, ...]:
    made, worked = defaultdict[Number, list[Number]](list), open_time(case, "m1").worked
    for row in rows:
        for time in {plan.trips[at].departs for at in row.trips if plan.trips[at].mode == "regular"}:
            made[time].append(row.m1_end)
    return tuple(
        DepartureRisk(time, len(ends), worked(time) - worked(ends[-1]), found.misses[time] / len(found.makespans))
        for time, ends in sorted(made.items())
    )


def _due_date_risks(case: InterstageCase, rows: list[OrderTimes], found: Runs) -> tuple[DueDateRisk, ...]:
    dues, worked = {order.id: order.due for order in case.orders}, open_time(case, "m2").worked
    return tuple(
        DueDateRisk(row.id, due, worked(due) - worked(row.m2_end), found.overdue[row.id] / len(found.makespans))
        for row in rows
        if (due := dues[row.id]) is not None
    )


def _checked(case: InterstageCase, plan: Plan, variation: object, seed: object, runs: object, rescue: object) -> float:
    """The variation as a float, once all arguments are known to be right."""
    try:
        spread = float(exact(variation))
    except (ValueError, OverflowError):
        spread = math.nan
    checks = (
        ("plan", plan, isinstance(plan, Plan), "a Plan, such as an outcome's plan"),
        ("variation", variation, 0 <= spread <= 1, "a share from 0 to 1, such as 0.1 for ±10%"),
        ("seed", seed, _is_whole(seed, 0, math.inf), "a whole number from 0"),
        ("runs", runs, _is_whole(runs, 1, MOST_RUNS), f"a whole number from 1 to {MOST_RUNS:,}"),
        ("rescue", rescue, rescue in get_args(Rescue), " or ".join(map(quote, get_args(Rescue)))),
    )
    problems = [Problem(name, f"found {quote(it)}, expected {wanted}") for name, it, fits, wanted in checks if not fits]
    if problems := problems or [Problem("plan", fault) for fault in check_plan(case, plan)]:
        raise InvalidInputError(problems)
    return spread


def _is_whole(value: object, least: int, most: float) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and least <= int(value) <= most


def _quantile(values: Floats, share: float) -> float:
    if not 0 <= share <= 1:
        raise InvalidInputError.at("share", f"found {quote(share)}, expected a share from 0 to 1")
    return float(np.quantile(values, share, method="inverted_cdf"))  # Interpolating would turn infinity into NaN.
