"""One way in to the four scenarios."""

import threading
from collections.abc import Callable
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from scheduling.common.control import Control
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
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

_Choice = TypeVar("_Choice", bound=str)
_Coordinate = Literal["coordinate", Scenario.COORDINATE]
_SinglePlan = Literal[
    "manufacturer-dominates",
    "3pl-dominates",
    "3pl-negotiates",
    Scenario.MANUFACTURER_DOMINATES,
    Scenario.PROVIDER_DOMINATES,
    Scenario.PROVIDER_NEGOTIATES,
]


class _Options(TypedDict, total=False):
    time_limit: float
    stop: threading.Event | None
    on_progress: Callable[[Any], object] | None
    benchmark: Scenario | str | Outcome
    method: str


@overload
def solve(case: InterstageCase, scenario: _Coordinate, **options: Unpack[_Options]) -> Coordination: ...
@overload
def solve(case: InterstageCase, scenario: _SinglePlan, **options: Unpack[_Options]) -> Outcome: ...
@overload
def solve(case: InterstageCase, scenario: Scenario | str, **options: Unpack[_Options]) -> Outcome | Coordination: ...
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
    """Solve one scenario of a case: a `Coordination` for "coordinate", and otherwise an `Outcome`.

    The search ends with a proof, after `time_limit` seconds, or once `stop` is set, and returns the best that it
    has. `on_progress` gets the best result so far a few times a second. `benchmark` is what Mechanism 2 compares
    with: "manufacturer-dominates", "3pl-dominates", or an outcome of this case that is already solved.
    `method` is how the front is found: "auto", the thesis's "milp", or plain "cp-sat". Both options matter only for
    "coordinate".
    """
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


def choice(place: str, name: str, choices: tuple[_Choice, ...]) -> _Choice:
    """The one of `choices` that equals `name`."""
    if name not in choices:
        raise InvalidInputError.at(place, f"found {quote(name)}, expected one of {', '.join(choices)}")
    return choices[choices.index(name)]
