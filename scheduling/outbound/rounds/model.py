"""The model, as shared code asks for it."""

from scheduling.common.model import example_case
from scheduling.outbound.model import COORDINATE, OutboundModel
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.checker import check_plan
from scheduling.outbound.rounds.generator import generate
from scheduling.outbound.rounds.plan import RoundsPlan
from scheduling.outbound.rounds.solver import solve

ROUNDS = OutboundModel(
    title="Delivery rounds",
    icon="route",
    plan_type=RoundsPlan,
    scenarios=(COORDINATE,),
    solver=solve,
    checker=check_plan,
    generator=generate,
    example=example_case(
        RoundsCase,
        ("processing", "from_plant", "to_next", "weight", "due"),
        [(1, 2, 0.5, 1, 5), (1, 2, 3, 2, 6), (3, 1.5, 1, 1, 10), (1, 2, 0.5, 3, 12), (2, 2, None, 1, None)],
        capacity=3,
    ),
)
