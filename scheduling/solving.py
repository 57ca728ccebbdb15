"""One way in to every model."""

import threading
from collections.abc import Callable
from typing import Any, Literal, Unpack, overload

from scheduling.common.case import Case
from scheduling.common.control import Control
from scheduling.common.records import choice
from scheduling.interstage import checker, scenarios
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import Options, SinglePlanScenario
from scheduling.outbound.model import OutboundPlan, Result, Run
from scheduling.outbound.models import MODELS


def scenarios_of(case: Case) -> tuple[str, ...]:
    return tuple(Scenario) if isinstance(case, InterstageCase) else MODELS[case.model].scenarios


@overload
def solve(  # type: ignore[overload-overlap]
    case: InterstageCase, scenario: Literal["coordinate", Scenario.COORDINATE], **options: Unpack[Options]
) -> Coordination: ...
@overload
def solve(case: InterstageCase, scenario: SinglePlanScenario, **options: Unpack[Options]) -> Outcome: ...  # type: ignore[overload-overlap]
@overload
def solve(case: InterstageCase, scenario: str, **options: Unpack[Options]) -> Outcome | Coordination: ...  # type: ignore[overload-overlap]
@overload
def solve(case: Case, scenario: str, **options: Unpack[Options]) -> Result[Any]: ...
def solve(
    case: Case,
    scenario: str,
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Any], object] | None = None,
    benchmark: Scenario | str | Outcome = Scenario.MANUFACTURER_DOMINATES,
    method: str = "auto",
) -> Outcome | Coordination | Result[Any]:
    """Solve one scenario of a case of any model.

    The search ends with a proof, after `time_limit` seconds, or once `stop` is set, and returns the best that it
    has. `on_progress` gets the best result so far a few times a second.

    An interstage case gives a `Coordination` for "coordinate" and otherwise an `Outcome`; the other models give a
    `Result`. Two options matter only for an interstage front. `benchmark` is what Mechanism 2 compares with:
    "manufacturer-dominates", "3pl-dominates", or an outcome of this case that is already solved. `method` is "auto",
    the thesis's "milp", or plain "cp-sat".
    """
    if isinstance(case, InterstageCase):
        return scenarios.solve(
            case,
            scenario,
            time_limit=time_limit,
            stop=stop,
            on_progress=on_progress,
            benchmark=benchmark,
            method=method,
        )
    model = MODELS[case.model]
    scenario = choice("scenario", scenario, model.scenarios)
    choice("method", method, ("auto",))
    with Control(time_limit, stop) as control:
        return model.solve(Run(case, scenario, control, model.check, on_progress))


def check_plan(
    case: Case, plan: Plan | OutboundPlan, *, keep_promise: bool = False, offer: Plan | None = None
) -> list[str]:
    """Every rule that a plan breaks, as sentences; an empty list for a valid plan.

    For an interstage plan, `keep_promise` adds the delivery promise, and `offer` limits it to that plan's vehicles.
    """
    if isinstance(case, InterstageCase):
        assert isinstance(plan, Plan)
        return checker.check_plan(case, plan, keep_promise=keep_promise, offer=offer)
    return MODELS[case.model].check(case, plan)
