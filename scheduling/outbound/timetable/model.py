"""The model, as shared code asks for it."""

from scheduling.common.model import example_case
from scheduling.common.numbers import Number
from scheduling.outbound.model import COORDINATE, OutboundModel, Result
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.checker import check_plan
from scheduling.outbound.timetable.generator import generate
from scheduling.outbound.timetable.plan import TimetablePlan
from scheduling.outbound.timetable.solver import solve


class _Timetable(OutboundModel[TimetableCase, TimetablePlan]):
    def aims(self, plan: TimetablePlan, scenario: str) -> tuple[Number, ...]:
        return plan.late_weight, plan.vehicles

    def open_label(self, result: Result[TimetablePlan]) -> str | None:
        return "Late weight proven, vehicles not" if result.gap == 0 else None


TIMETABLE = _Timetable(
    title="Timetabled shipping",
    icon="departure_board",
    plan_type=TimetablePlan,
    scenarios=(COORDINATE,),
    solver=solve,
    checker=check_plan,
    generator=generate,
    example=example_case(
        TimetableCase,
        ("processing", "weight", "due"),
        [(3, 2, 8), (4, 1, 8), (2.5, 3, 8), (5, 1, 16), (2, 1, 24)],
        capacity=3,
        departures=[{"time": time} for time in (8, 16, 24)],
    ),
)
