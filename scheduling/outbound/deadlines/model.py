"""The model, as shared code asks for it."""

from scheduling.common.model import example_case
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.deadlines.checker import check_plan
from scheduling.outbound.deadlines.generator import generate_case
from scheduling.outbound.deadlines.plan import DeadlinesPlan
from scheduling.outbound.deadlines.scenarios import solve
from scheduling.outbound.model import COORDINATE, SEPARATE, OutboundModel

DEADLINES = OutboundModel(
    title="Deadlines",
    icon="event_available",
    plan_type=DeadlinesPlan,
    scenarios=(SEPARATE, COORDINATE),
    solver=solve,
    checker=check_plan,
    generator=generate_case,
    example=example_case(
        DeadlinesCase,
        ("processing", "release", "deadline"),
        [(3, 0, 6), (2, 0, 16), (1.5, 2, 8), (4, 5, 18), (2, 10, 15)],
        capacity=3,
        trip_cost=120,
        currency="€",
    ),
)
