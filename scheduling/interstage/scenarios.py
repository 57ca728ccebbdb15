"""One way in to the four scenarios."""

import threading
from collections.abc import Callable
from typing import Any, Literal, Unpack, overload

from scheduling.common.control import Control
from scheduling.common.errors import InvalidInputError
from scheduling.common.model import Options
from scheduling.common.records import choice
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.checker import check_plan
from scheduling.interstage.coordination import coordinate
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import METHODS, require_suitable
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.single_plan import manufacturer_dominates, provider_dominates, provider_negotiates

BENCHMARKS = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_DOMINATES)

_SINGLE_PLAN = {
    Scenario.MANUFACTURER_DOMINATES: manufacturer_dominates,
    Scenario.PROVIDER_DOMINATES: provider_dominates,
    Scenario.PROVIDER_NEGOTIATES: provider_negotiates,
}
_SHARE_FOR_THE_BENCHMARK = 0.5

_Coordinate = Literal["coordinate", Scenario.COORDINATE]
SinglePlanScenario = Literal[
    "manufacturer-dominates",
    "3pl-dominates",
    "3pl-negotiates",
    Scenario.MANUFACTURER_DOMINATES,
    Scenario.PROVIDER_DOMINATES,
    Scenario.PROVIDER_NEGOTIATES,
]


@overload
def solve(case: InterstageCase, scenario: _Coordinate, **options: Unpack[Options]) -> Coordination: ...
@overload
def solve(case: InterstageCase, scenario: SinglePlanScenario, **options: Unpack[Options]) -> Outcome: ...
@overload
def solve(case: InterstageCase, scenario: Scenario | str, **options: Unpack[Options]) -> Outcome | Coordination: ...
def solve(
    case: InterstageCase,
    scenario: Scenario | str,
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Any], object] | None = None,
    benchmark: Scenario | str | Outcome = Scenario.MANUFACTURER_DOMINATES,
    method: str = "auto",
) -> Outcome | Coordination:
    """As `scheduling.solve`, for this model alone."""
    scenario = choice("scenario", scenario, tuple(Scenario))
    method = choice("method", method, METHODS)
    if not isinstance(benchmark, Outcome):
        benchmark = choice("benchmark", benchmark, BENCHMARKS)
    elif benchmark.plan and (faults := check_plan(case, benchmark.plan)):
        raise InvalidInputError.at("benchmark", f"its plan does not fit this case. {faults[0]}")

    def report(result: Outcome | Coordination) -> None:
        if on_progress and result.gap is not None:
            on_progress(result)

    with Control(time_limit, stop) as control:
        encoding = Encoding(case)
        if scenario is not Scenario.COORDINATE:
            return _SINGLE_PLAN[scenario](control, encoding, report)
        require_suitable(encoding.instance, method)
        if not isinstance(benchmark, Outcome):
            with control.part(_SHARE_FOR_THE_BENCHMARK) as part:
                benchmark = _SINGLE_PLAN[benchmark](part, encoding, lambda _: None)
        return coordinate(control, encoding, benchmark, method, report)
