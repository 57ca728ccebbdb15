"""One way in to the four scenarios."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal, Unpack, overload

from scheduling.common.control import Control
from scheduling.common.errors import InvalidInputError
from scheduling.common.model import Options
from scheduling.common.records import choice
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.checker import check_plan
from scheduling.interstage.coordination import coordinate
from scheduling.interstage.earlier import Earlier, listed_results, problem_of
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import METHODS, require_suitable
from scheduling.interstage.provider_dominates import provider_dominates
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.single_plan import Report, manufacturer_dominates, provider_negotiates

BENCHMARKS = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_DOMINATES)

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
    start_from: Iterable[Outcome | Coordination] = (),
) -> Outcome | Coordination:
    """As `scheduling.solve`, for this model alone."""
    scenario = choice("scenario", scenario, tuple(Scenario))
    method = choice("method", method, METHODS)
    if not isinstance(benchmark, Outcome):
        benchmark = choice("benchmark", benchmark, BENCHMARKS)
    elif benchmark.plan and (faults := check_plan(case, benchmark.plan)):
        raise InvalidInputError.at("benchmark", f"its plan does not fit this case. {faults[0]}")
    earlier, problem = listed_results(start_from), problem_of(case, scenario)

    def report(result: Outcome | Coordination) -> None:
        if on_progress and result.gap is not None:
            on_progress(replace(result, _problem=problem))

    with Control(time_limit, stop) as control:
        encoding = Encoding(case)
        if scenario is not Scenario.COORDINATE:
            return replace(_single_plan(control, encoding, scenario, earlier, report), _problem=problem)
        require_suitable(encoding.instance, method)
        if not isinstance(benchmark, Outcome):
            with control.part(_SHARE_FOR_THE_BENCHMARK) as part:
                benchmark = _single_plan(part, encoding, benchmark, earlier, lambda it: part.note_gap(it.gap))
        found = coordinate(control, encoding, benchmark, method, Earlier(encoding, scenario, earlier), report)
        return replace(found, _problem=problem)


def _single_plan(
    control: Control, encoding: Encoding, scenario: Scenario, earlier: list[Outcome | Coordination], report: Report
) -> Outcome:
    if scenario is Scenario.PROVIDER_DOMINATES:
        return provider_dominates(control, encoding, Earlier(encoding, scenario, earlier), report)
    in_a_fixed_sequence = manufacturer_dominates if scenario is Scenario.MANUFACTURER_DOMINATES else provider_negotiates
    return in_a_fixed_sequence(control, encoding, report)
