"""Separate and coordinated plans, and the edge between a case's exact numbers and the solvers' whole ones."""

import math
from fractions import Fraction

from scheduling.common.case import time_text
from scheduling.common.control import Throttle
from scheduling.common.numbers import Number, Scale, simplest
from scheduling.outbound.deadlines.case import DeadlinesCase, all_times
from scheduling.outbound.deadlines.machine import Jobs, Sequencer, lateness, least_extension, with_interruptions
from scheduling.outbound.deadlines.plan import DeadlinesPlan, Piece
from scheduling.outbound.deadlines.search import Search
from scheduling.outbound.deadlines.trips import Trips, departure, fewest_trips
from scheduling.outbound.model import SEPARATE, Result, Solving

_NODES_FOR_A_CURE = 5_000  # A cure need not be the smallest, so it gets little time.


def jobs_of(case: DeadlinesCase) -> tuple[Jobs, Scale]:
    scale, orders = Scale.of(all_times(case)), case.orders
    jobs = Jobs(
        release=[scale.steps(order.release) for order in orders],
        work=[scale.steps(order.processing) for order in orders],
        deadline=[scale.steps(order.deadline) for order in orders],
        capacity=min(case.capacity or len(orders), len(orders)),
    )
    return jobs, scale


def solve(run: Solving[DeadlinesCase, DeadlinesPlan]) -> Result[DeadlinesPlan]:
    case, control = run.case, run.control
    jobs, scale = jobs_of(case)
    schedule = with_interruptions(jobs.release, jobs.work, jobs.deadline)
    if lateness(schedule, jobs.deadline) > 0:
        return run.infeasible(f"{_overload(case, jobs, scale)} {_cure(run, jobs, scale)}")
    sequencer = None if case.split_production else Sequencer(jobs)
    if sequencer:
        found, is_proven = sequencer.meet(control, jobs.deadline, math.inf)
        if found is None and is_proven:
            cause = "Every deadline can be met only by interrupting an order; allowing split production would do it."
            return run.infeasible(f"{cause} {_cure(run, jobs, scale)}")
        if found is None:
            return run.result(None, None)
        schedule = found
    split_delivery = case.split_production and case.split_delivery
    separate = fewest_trips(jobs, schedule, split=split_delivery)
    if run.scenario == SEPARATE:  # The 3PL's trips are the fewest for the manufacturer's schedule.
        return run.result(_plan(case, scale, separate), len(separate))
    throttle = Throttle(0.3)

    def on_change() -> None:
        if run.on_progress and throttle.due():
            run.report(_plan(case, scale, search.best), search.floor)

    search = Search(control, jobs, separate, on_change)
    on_change()
    search.run(sequencer, schedule, split_delivery=split_delivery)
    return run.result(_plan(case, scale, search.best), search.floor)


def _plan(case: DeadlinesCase, scale: Scale, trips: Trips) -> DeadlinesPlan:
    def time(steps: Number) -> Number:
        return simplest(steps * scale.step)

    parts = sorted(
        (part.start, part.end, part.job, index, share) for index, trip in enumerate(trips) for part, share in trip
    )
    pieces = tuple(
        Piece(case.orders[job].id, time(start), time(end), trip, simplest(Fraction(share)))
        for start, end, job, trip, share in parts
    )
    return DeadlinesPlan(simplest(len(trips) * case.trip_cost), pieces, tuple(time(departure(trip)) for trip in trips))


def _overload(case: DeadlinesCase, jobs: Jobs, scale: Scale) -> str:
    """The period that is overfilled the most, even with interruptions."""
    schedule = with_interruptions(jobs.release, jobs.work, jobs.deadline)
    late = max(schedule, key=lambda stretch: stretch.end - jobs.deadline[stretch.job]).job
    due = jobs.deadline[late]
    members = sorted((job for job in range(len(jobs)) if jobs.deadline[job] <= due), key=jobs.release.__getitem__)
    load, worst = 0, (0, 0, 0)
    for index in reversed(range(len(members))):
        load += jobs.work[members[index]]
        worst = max(worst, (jobs.release[members[index]] + load, index, load))
    _, first, load = worst
    names = [case.orders[job].id for job in members[first:]]
    listed = ", ".join(names[:6]) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")
    who = f"Order {listed} needs" if len(names) == 1 else f"Orders {listed} need"
    start, end, needed = (_time(case, scale, steps) for steps in (jobs.release[members[first]], due, load))
    return f"{who} {needed} on the machine, but cannot start before {start} and must leave by {end}."


def _cure(run: Solving[DeadlinesCase, DeadlinesPlan], jobs: Jobs, scale: Scale) -> str:
    if run.case.split_production:
        steps, is_least = int(lateness(with_interruptions(jobs.release, jobs.work, jobs.deadline), jobs.deadline)), True
    else:
        steps, is_least = least_extension(run.control, jobs, _NODES_FOR_A_CURE)
    extension = _time(run.case, scale, steps)
    if is_least:
        return f"The smallest extension of all deadlines that works is {extension}."
    return f"Extending all deadlines by {extension} works."


def _time(case: DeadlinesCase, scale: Scale, steps: int) -> str:
    return time_text(case, scale.value(steps))
