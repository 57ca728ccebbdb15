"""The interstage model, as shared code asks for it."""

from collections.abc import Mapping
from typing import Any, Unpack

from scheduling.common.case import Case
from scheduling.common.model import Model, Options, example_case
from scheduling.common.numbers import Number
from scheduling.common.status import PROVEN, Status
from scheduling.interstage import checker, generator, scenarios
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome, Scenario

_OPENING_SAMPLE = "bicycle_frames"


class _Interstage(Model):
    family = "interstage"

    @property
    def page(self) -> str:
        return "overview"

    @property
    def sample_folder(self) -> str:
        return ""

    def sample_rank(self, stem: str, case: Case) -> tuple[object, ...]:
        return stem != _OPENING_SAMPLE, len(case.orders), stem

    def solve(self, case: InterstageCase, scenario: str, **options: Unpack[Options]) -> Outcome | Coordination:
        return scenarios.solve(case, scenario, **options)

    def check_plan(self, case: InterstageCase, plan: Plan, **rules: Any) -> list[str]:
        return checker.check_plan(case, plan, **rules)

    def generate(self, orders: int, seed: int, factors: Mapping[str, object]) -> InterstageCase:
        return generator.generate(orders, seed, factors)

    def workload(self, case: InterstageCase) -> tuple[int, Number]:
        made = open_time(case, "m1").first(sum(order.m1 for order in case.orders))
        return sum(order.size for order in case.orders), made

    def unsolved(self, scenario: str, seconds: float, reason: str) -> Outcome | Coordination:
        if scenario == Scenario.COORDINATE:
            return Coordination(status=Status.UNKNOWN, seconds=seconds, reason=reason)
        return Outcome(scenario=Scenario(scenario), status=Status.UNKNOWN, seconds=seconds, reason=reason)

    def pinned_cases(self, case: InterstageCase) -> list[Case]:
        return [pin.case for pin in case.pins]

    def rank(self, result: Outcome | Coordination) -> tuple[object, ...]:
        point, gap = result.point if isinstance(result, Outcome) else None, result.gap
        quality = (point.cost, point.makespan) if point else ()
        return result.status not in PROVEN, result.status is Status.UNKNOWN, quality, 1 if gap is None else gap


INTERSTAGE = _Interstage(
    title="Overview",
    icon="dashboard",
    plan_type=Plan,
    scenarios=tuple(Scenario),
    example=example_case(
        InterstageCase,
        ("m1", "m2"),
        [(2, 3), (4, 2.5), (3, 5), (5, 2), (1.5, 4)],
        currency="€",
        responsiveness=8,
        regular={"capacity": 3, "travel": 2, "cost": 120, "departures": [{"time": time} for time in (8, 16, 24)]},
        express={"capacity": 1, "travel": 2, "return": 2, "cost": 70, "vehicles": None},
    ),
)
