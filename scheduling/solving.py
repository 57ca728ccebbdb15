"""One way in to every model."""

import threading
from collections.abc import Callable, Iterable
from typing import Any, Literal, Unpack, overload

from scheduling.common.case import Case
from scheduling.common.control import GapStop
from scheduling.common.model import Options
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import SinglePlanScenario
from scheduling.models import model_of
from scheduling.outbound.model import OutboundPlan, Result

AnyResult = Outcome | Coordination | Result[Any]


class _Options(Options, total=False):
    gap: float


def scenarios_of(case: Case) -> tuple[str, ...]:
    return model_of(case).scenarios


@overload
def solve(  # type: ignore[overload-overlap]
    case: InterstageCase, scenario: Literal["coordinate", Scenario.COORDINATE], **options: Unpack[_Options]
) -> Coordination: ...
@overload
def solve(case: InterstageCase, scenario: SinglePlanScenario, **options: Unpack[_Options]) -> Outcome: ...  # type: ignore[overload-overlap]
@overload
def solve(case: InterstageCase, scenario: str, **options: Unpack[_Options]) -> Outcome | Coordination: ...  # type: ignore[overload-overlap]
@overload
def solve(case: Case, scenario: str, **options: Unpack[_Options]) -> Result[Any]: ...
def solve(
    case: Case,
    scenario: str,
    *,
    time_limit: float = 10.0,
    gap: float = 0.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Any], object] | None = None,
    benchmark: Scenario | str | Outcome = Scenario.MANUFACTURER_DOMINATES,
    method: str = "auto",
    start_from: Iterable[AnyResult] = (),
) -> AnyResult:
    """Solve one scenario of a case of any model.

    The search ends with a proof, after `time_limit` seconds, or once `stop` is set, and returns the best that it
    has. `on_progress` gets the best result so far a few times a second. A `gap` above 0, such as 0.01 for 1%, also ends
    the search once the result's own `gap` is no larger.

    An interstage case gives a `Coordination` for "coordinate" and otherwise an `Outcome`; the other models give a
    `Result`. Two options matter only for an interstage front. `benchmark` is what Mechanism 2 compares with:
    "manufacturer-dominates", "3pl-dominates", or an outcome of this case that is already solved. `method` is "auto",
    the thesis's "milp", or plain "cp-sat".

    `start_from` takes earlier results, and matters only for a front and when the 3PL dominates. The search goes on from
    those of this very case, and tries the sequences of the others.
    """
    enough = GapStop(stop, gap)
    result: AnyResult = model_of(case).solve(
        case,
        scenario,
        time_limit=time_limit,
        stop=enough,
        on_progress=enough.noting(on_progress),
        benchmark=benchmark,
        method=method,
        start_from=start_from,
    )
    return result


def check_plan(
    case: Case, plan: Plan | OutboundPlan, *, keep_promise: bool = False, offer: Plan | None = None
) -> list[str]:
    """Every rule that a plan breaks, as sentences; an empty list for a valid plan.

    For an interstage plan, `keep_promise` adds the delivery promise, and `offer` limits it to that plan's vehicles.
    """
    return model_of(case).check_plan(case, plan, keep_promise=keep_promise, offer=offer)
