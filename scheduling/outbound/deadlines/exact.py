"""Is there a plan with so many trips? One model for each variant, narrowed by the floors on the departures."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat, run_cp_sat
from scheduling.common.highs import Program
from scheduling.common.numbers import Number
from scheduling.outbound.deadlines.machine import Jobs, in_sequence
from scheduling.outbound.deadlines.trips import Trips, fewest_trips, from_shares

if has_cp_sat():
    from ortools.sat.python import cp_model

_WORK_FOR_TWO_WORKERS = 1  # In a shorter run a second worker adds little, and one alone repeats its answer.
_HORIZON = 1_000  # The MILP's times are scaled to this, as HiGHS's tolerances are absolute.
_MOST_DIGITS = 8  # Of a share's denominator. Beyond them HiGHS's values are noise.


class Attempt(NamedTuple):
    trips: Trips | None
    is_impossible: bool = False


def whole_orders(control: Control, jobs: Jobs, floors: list[int], work: float, *, unsplit: bool) -> Attempt:
    """`floors` has one entry for each trip allowed, by rising departure. `work` limits CP-SAT, in about seconds."""
    if not has_cp_sat():
        return Attempt(None)
    model, horizon = cp_model.CpModel(), max(jobs.deadline)
    departs = [model.new_int_var(floor, horizon, "") for floor in floors]
    for earlier, later in pairwise(departs):
        model.add(earlier <= later)
    gone = _assign(model, jobs, departs)
    for trip, leaves in enumerate(departs):
        _bound_by_work(model, jobs, [row[trip] for row in gone], leaves)
    starts = _sequence(model, jobs, gone, departs) if unsplit else []
    solver, status = run_cp_sat(control, model, work=work, workers=1 if work < _WORK_FOR_TWO_WORKERS else 2)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Attempt(None, status == cp_model.INFEASIBLE)
    if unsplit:
        sequence = sorted(range(len(jobs)), key=lambda job: (solver.value(starts[job]), jobs.work[job]))
        return Attempt(fewest_trips(jobs, in_sequence(jobs, sequence)))
    trip_of = [sum(not solver.value(is_gone) for is_gone in row) for row in gone]
    loads: list[dict[int, Number]] = [
        {job: 1 for job, own in enumerate(trip_of) if own == trip} for trip in range(len(floors))
    ]
    return Attempt(from_shares(jobs, loads))


def _assign(model: cp_model.CpModel, jobs: Jobs, departs: list[cp_model.IntVar]) -> list[list[cp_model.IntVar]]:
    """For each job and trip, whether the job leaves with that trip or an earlier one."""
    gone = [[model.new_bool_var("") for _ in departs] for _ in range(len(jobs))]
    for job, row in enumerate(gone):
        model.add(row[-1] == 1)
        for trip, is_gone in enumerate(row):
            model.add(departs[trip] >= jobs.release[job] + jobs.work[job]).only_enforce_if(is_gone)
            if trip:
                model.add(departs[trip] <= jobs.deadline[job]).only_enforce_if(~row[trip - 1])
                model.add_implication(row[trip - 1], is_gone)
    model.add(departs[0] <= min(jobs.deadline))
    counts = [0, *(sum(row[trip] for row in gone) for trip in range(len(departs)))]
    for before, after in pairwise(counts):
        model.add(after - before <= jobs.capacity)
    return gone


def _bound_by_work(model: cp_model.CpModel, jobs: Jobs, gone: list[cp_model.IntVar], leaves: cp_model.IntVar) -> None:
    """A trip leaves once its jobs and all earlier ones are made, which is soonest in the order of their releases."""
    done: cp_model.IntVar | int = 0
    for job in sorted(range(len(jobs)), key=jobs.release.__getitem__):
        before, done = done, model.new_int_var(0, max(jobs.deadline), "")
        model.add(done >= before + jobs.work[job] * gone[job])
        model.add(done >= (jobs.release[job] + jobs.work[job]) * gone[job])
    model.add(leaves >= done)


def _sequence(
    model: cp_model.CpModel, jobs: Jobs, gone: list[list[cp_model.IntVar]], departs: list[cp_model.IntVar]
) -> list[cp_model.IntVar]:
    starts = [model.new_int_var(jobs.release[job], jobs.deadline[job] - jobs.work[job], "") for job in range(len(jobs))]
    model.add_no_overlap(
        model.new_fixed_size_interval_var(start, length, "") for start, length in zip(starts, jobs.work, strict=True)
    )
    for start, length, row in zip(starts, jobs.work, gone, strict=True):
        for is_gone, leaves in zip(row, departs, strict=True):
            model.add(start + length <= leaves).only_enforce_if(is_gone)
    return starts


def parts_of_orders(control: Control, jobs: Jobs, floors: list[int]) -> Attempt:
    """With split deliveries the shares are continuous, so this is a MILP. Its plan is rebuilt in exact fractions."""
    program, count, trips = Program(), len(jobs), len(floors)
    unit = max(1, max(jobs.deadline)) / _HORIZON
    release, work, deadline = (np.array(row) / unit for row in (jobs.release, jobs.work, jobs.deadline))
    share, departs, done = program.columns(count, trips), program.columns(trips), program.columns(count, trips)
    # Whether some of a job has left by a trip, so that its release counts; whether some has not, so its deadline does.
    begun, pending = program.columns(count, trips, binary=True), program.columns(count, trips, binary=True)
    by_release = np.argsort(release).tolist()
    for job in range(count):
        program.row(1, 1, (share[job], 1))
    for trip in range(trips):
        program.row(None, jobs.capacity, (share[:, trip], 1))
        program.row(floors[trip] / unit, _HORIZON, (departs[trip], 1))
        program.row(0, None, (departs[trip], 1), (done[by_release[-1], trip], -1))
        if trip:
            program.row(0, None, (departs[trip], 1), (departs[trip - 1], -1))
        for before, job in zip([None, *by_release], by_release, strict=False):
            so_far = share[job, : trip + 1]
            program.row(0, None, (begun[job, trip], 1), (so_far, -1))
            program.row(0, None, (pending[job, trip], 1), (share[job, trip:], -1))
            program.row(None, _HORIZON, (departs[trip], 1), (pending[job, trip], _HORIZON - deadline[job]))
            program.row(0, None, (done[job, trip], 1), (begun[job, trip], -release[job]), (so_far, -work[job]))
            if before is not None:
                program.row(0, None, (done[job, trip], 1), (done[before, trip], -1), (so_far, -work[job]))
        if control.stopped:
            return Attempt(None)
    values, floor = program.minimize(control, (departs, 0))
    if values is None:
        return Attempt(None, floor == np.inf)
    return Attempt(_in_fractions(jobs, values[share].tolist()))


def _in_fractions(jobs: Jobs, shares: list[list[float]]) -> Trips | None:
    """The simplest fractions near each job's shares of the trips that make a plan, if any do."""
    for digits in range(1, _MOST_DIGITS + 1):
        rows = [[Fraction(max(0.0, share)).limit_denominator(10**digits) for share in row] for row in shares]
        loads: list[dict[int, Number]] = [dict(enumerate(load)) for load in zip(*rows, strict=True)]
        if all(sum(row) == 1 for row in rows) and (found := from_shares(jobs, loads)):
            return found
    return None
