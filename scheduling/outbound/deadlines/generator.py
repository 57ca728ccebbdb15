"""Random hard cases, made as in section 5.5 of Fu's thesis (2014) after Briand, Ourari and Bouzouia."""

import math
import random

from scheduling.common.control import Control
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.deadlines.machine import (
    Jobs,
    lateness,
    least_extension,
    with_interruptions,
    without_interruptions,
)

_SPREADS = (0.2, 0.4, 0.6, 0.8, 1.0)
_ORDERS_DRAWN = 100_000
_NODES_FOR_THE_EXTENSION = 2_000_000


def generate_case(orders: int, seed: int) -> DeadlinesCase:
    """A case that the root of Carlier's method does not solve, with its deadlines extended until it is feasible."""
    draw = random.Random(seed)
    small = (2, 3, math.ceil(orders / 8), math.ceil(orders / 4))
    capacity = draw.choice(small if orders < 100 else [math.ceil(orders / share) for share in (50, 30, 20, 10)])
    for _ in range(min(1_000, _ORDERS_DRAWN // orders)):
        jobs = _draw_jobs(draw, orders, capacity)
        rules = (with_interruptions, without_interruptions)
        if len({lateness(rule(jobs.release, jobs.work, jobs.deadline), jobs.deadline) for rule in rules}) > 1:
            break
    extension, _ = least_extension(Control(math.inf), jobs, min(5_000, _NODES_FOR_THE_EXTENSION // orders))
    return DeadlinesCase(
        name=f"Random case, {orders:,} order{'s' * (orders > 1)}, seed {seed}",
        description="Made up at random, as the hard cases of Fu's thesis (2014, section 5.5).",
        capacity=capacity,
        orders=tuple(
            DeadlineOrder(
                id=f"O{job + 1}", processing=jobs.work[job], release=jobs.release[job], deadline=due + extension
            )
            for job, due in enumerate(jobs.deadline)
        ),
    )


def _draw_jobs(draw: random.Random, count: int, capacity: int) -> Jobs:
    work = [draw.randint(1, 50) for _ in range(count)]
    releases, deadlines, end = draw.choice(_SPREADS), draw.choice(_SPREADS), draw.choice((1.0, 1.1)) * sum(work)
    release = [draw.randint(0, int(releases * sum(work))) for _ in work]
    drawn = [draw.randint(int((1 - deadlines) * end), int(end)) for _ in work]
    return Jobs(
        release,
        work,
        [max(due, start + length) for due, start, length in zip(drawn, release, work, strict=True)],
        capacity,
    )
