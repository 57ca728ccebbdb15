"""Each rule that the proofs of the deadlines model rest on, against exhaustive search."""

import math
import random
from bisect import bisect_left
from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scheduling import solve
from scheduling.common.control import Control
from scheduling.common.highs import Program
from scheduling.outbound.deadlines import lookback
from scheduling.outbound.deadlines.floors import Floors
from scheduling.outbound.deadlines.generator import generate_case
from scheduling.outbound.deadlines.loader import Loader
from scheduling.outbound.deadlines.machine import Jobs, Sequencer, lateness
from scheduling.outbound.deadlines.scenarios import jobs_of
from scheduling.outbound.deadlines.seats import Cargo, cannot_finish

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(math.inf)
SEEDS = st.integers(0, 10**6)


def can_be_sequenced(jobs, deadline):
    """The earliest end of each set of jobs that can be on time."""
    ends = {0: 0}
    for _ in jobs.work:
        before, ends = ends, {}
        for (made, now), job in product(before.items(), range(len(jobs))):
            end = max(now, jobs.release[job]) + jobs.work[job]
            if not made >> job & 1 and end <= deadline[job]:
                ends[made | 1 << job] = min(end, ends.get(made | 1 << job, end))
    return bool(ends)


def test_carlier_finds_the_tightest_deadlines_that_a_dp_over_subsets_does():
    for draw in map(random.Random, range(600)):
        work = [draw.choice([0, 1, 1, 2, 2, 3, 4, 6]) for _ in range(9)]
        release = [draw.randint(0, sum(work) * 3 // 4) for _ in work]
        slack = [0, *(draw.randint(0, 3 * length) for length in work[1:])]  # With one at 0, nothing tighter can work.
        due = list(map(sum, zip(release, work, slack, strict=True)))
        jobs = Jobs(release, work, due, capacity=1)
        sequencer = Sequencer(jobs)
        while not (schedule := sequencer.meet(NO_LIMIT, due, math.inf).schedule):
            due = [time + 1 for time in due]
        assert lateness(schedule, due) <= 0
        assert not can_be_sequenced(jobs, [time - 1 for time in due])


def tight_jobs(seed, count, capacity):
    """Windows around a schedule with no pause, so that a plan exists and the short jobs are needed in the gaps."""
    draw = random.Random(seed)
    work = [draw.choice([0, 1, 1, 2, 3, 5, 8]) for _ in range(count)]
    ends = np.cumsum(work).tolist()
    release = [max(0, end - length - draw.choice([0, 1, 3, 12])) for end, length in zip(ends, work, strict=True)]
    return Jobs(release, work, [end + draw.choice([0, 1, 2, 4, 12]) for end in ends], capacity)


def lifted(jobs, *efforts, unsplit=True):
    floors = Floors(jobs, Sequencer(jobs) if unsplit else None, split_delivery=False)
    for effort in efforts:
        floors.lift(NO_LIMIT, effort)
    return floors.times


def fits_with_interruptions(jobs, due):
    return all(
        sum(
            work
            for release, work, own in zip(jobs.release, jobs.work, due, strict=True)
            if release >= start and own <= end
        )
        <= end - start
        for start, end in product(jobs.release, due)
        if start <= end
    )


def every_timetable(jobs, fits):
    """The departures of each plan, last trip first. A trip leaves at a deadline, and each job picks one."""
    ends = map(sum, zip(jobs.release, jobs.work, strict=True))
    choices = [
        {time for time in jobs.deadline if end <= time <= due} for end, due in zip(ends, jobs.deadline, strict=True)
    ]
    for due in product(*choices):
        if fits(jobs, due):
            vehicles = Counter({time: math.ceil(count / jobs.capacity) for time, count in Counter(due).items()})
            yield sorted(vehicles.elements(), reverse=True)


@pytest.mark.parametrize(("unsplit", "fits"), [(True, can_be_sequenced), (False, fits_with_interruptions)])
@settings(max_examples=25)
@given(seed=SEEDS, capacity=st.integers(1, 3))
def test_no_plan_has_fewer_trips_or_an_earlier_one_than_the_floors(unsplit, fits, seed, capacity):
    jobs = tight_jobs(seed, 6, capacity)
    floors = lifted(jobs, 0, 1, 2, unsplit=unsplit)
    for departures in every_timetable(jobs, fits):
        assert len(floors) <= len(departures)
        assert all(floor <= time for floor, time in zip(floors, departures, strict=False))


def earliest_with_large_vehicles(jobs):
    """For the last trip, the last two and so on, the earliest that the first of them can leave."""
    times, earliest = sorted(set(jobs.deadline)), []
    while not earliest or earliest[-1] > times[0]:
        for departures in combinations(times, len(earliest) + 1):
            due = [max((time for time in departures if time <= own), default=own) for own in jobs.deadline]
            if can_be_sequenced(jobs, due):
                earliest.append(departures[0])
                break
    return earliest


@settings(max_examples=20)
@given(seed=SEEDS)
@example(seed=109)  # A later trip must give up its earliest departure.
@example(seed=300)  # A floor rises only through the later trips.
@example(seed=38)  # Both.
def test_looking_back_is_exact_where_vehicles_are_large(seed):
    jobs = tight_jobs(seed, 9, capacity=9)
    earliest, sequencer = earliest_with_large_vehicles(jobs), Sequencer(jobs)
    assert lifted(jobs, 10) == earliest
    schedule = sequencer.meet(NO_LIMIT, jobs.deadline, math.inf).schedule
    assert len(Loader(NO_LIMIT, jobs, 1.0, 0).unsplit(sequencer, schedule, 10)) == len(earliest)


@pytest.mark.parametrize(("effort", "amount"), [("_QUESTIONS", 0), ("_QUESTIONS", 2), ("_NODES_PER_ORDER", 0)])
@settings(max_examples=5)
@given(seed=SEEDS)
@example(seed=38)
def test_a_question_left_open_raises_no_floor_and_spoils_no_plan(effort, amount, seed):
    jobs = tight_jobs(seed, 9, capacity=9)
    schedule = Sequencer(jobs).meet(NO_LIMIT, jobs.deadline, math.inf).schedule
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lookback, effort, amount)
        floors, trips = lifted(jobs, 1), Loader(NO_LIMIT, jobs, 1.0, 0).unsplit(Sequencer(jobs), schedule, 1)
    earliest = earliest_with_large_vehicles(jobs)
    assert len(floors) <= len(earliest) <= len(trips)
    assert all(floor <= time for floor, time in zip(floors, earliest, strict=False))


def shares_can_finish(cargo, seats, limit):
    program = Program()
    share = program.columns(len(cargo.work), len(seats))
    for row, first_trip, must_go in zip(share, cargo.first_trip, cargo.must_go, strict=True):
        program.row(must_go, 1, (row, 1))
        program.row(0, 0, (row, np.arange(len(seats)) < first_trip))
    for trip, most in enumerate(seats):
        program.row(None, most, (share[:, trip], 1))
    for date in cargo.release[cargo.release <= limit]:
        work = cargo.work * (cargo.release >= date)
        program.row(date + work.sum() - limit, None, (share, work[:, None]))
    return program.minimize(NO_LIMIT, (share, 0)).values is not None


@settings(max_examples=60)
@given(seed=SEEDS, scale=st.sampled_from([1, 10**12]))
def test_weighted_dates_rule_out_what_a_linear_program_does(seed, scale):
    draw = np.random.default_rng(seed)
    release, work, seats = np.sort(draw.integers(0, 60, 10)), draw.integers(0, 20, 10), draw.integers(1, 4, 3)
    first_trip = draw.integers(0, len(seats) + 1, 10)

    def cargo(limit, scale=1):
        return Cargo(release * scale, work * scale, first_trip, (release > limit).astype(np.int64))

    least = bisect_left(range(260), True, key=lambda limit: shares_can_finish(cargo(limit), seats, limit))
    assert not cannot_finish(NO_LIMIT, cargo(least, scale), seats, least * scale, 300)
    assert cannot_finish(NO_LIMIT, cargo(least - 2, scale), seats, (least - 2) * scale, 3_000)


def test_two_dates_can_want_the_one_seat_for_different_orders():
    """The first date needs the long order gone, and the last date one of the short ones."""
    jobs = Jobs(release=[0, 9, 9], work=[10, 2, 2], deadline=[99] * 3, capacity=1)
    cargo = Cargo(np.array(jobs.release), np.array(jobs.work), np.zeros(3, np.int64), np.zeros(3, np.int64))
    assert cannot_finish(NO_LIMIT, cargo, np.array([1]), 11, 300)
    assert not cannot_finish(NO_LIMIT, cargo, np.array([1]), 12, 300)


@pytest.mark.parametrize("seed", [300_010, 300_024], ids=["weighted dates", "looking back"])
def test_the_slower_rules_prove_cases_that_the_quick_ones_leave_open(seed):
    case = generate_case(200, seed)
    jobs, _ = jobs_of(case)
    assert len(lifted(jobs, 0)) < len(lifted(jobs, 1)) == solve(case, "coordinate").plan.value
