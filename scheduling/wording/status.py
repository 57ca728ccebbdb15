"""How much is proven, in a few words and in a sentence."""

import math
from typing import Any

from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Coordination, Outcome
from scheduling.models import model_of_plan
from scheduling.outbound.model import Result
from scheduling.wording import units

_LABELS = {
    Status.OPTIMAL: "Proven optimal",
    Status.FEASIBLE: "Not proven best",
    Status.INFEASIBLE: "Proven impossible",
    Status.UNKNOWN: "No plan found yet",
    Status.INVALID: "Invalid case",
}


def status_label(result: Outcome | Coordination | Result[Any]) -> str:
    """The words that stand beside a result, such as "Proven optimal" or "Within 0.4% of the best"."""
    gap = result.gap if result.status is Status.FEASIBLE else None
    model = model_of_plan(getattr(result, "plan", None))
    if model and gap is not None and (label := model.open_label(result)):
        return label
    if not gap or gap >= 1:
        return _LABELS[result.status]
    return within(gap).capitalize()


def within(gap: float) -> str:
    """Rounded up, since "within" is a promise."""
    return f"within {units.percent(math.ceil(round(gap * 1000, 9)) / 1000)} of the best"


def status_detail(case: InterstageCase, result: Outcome | Coordination) -> str:
    """What exactly is proven."""
    if result.status is Status.INFEASIBLE:
        return "No plan can keep this scenario's rules."
    if result.status not in (Status.OPTIMAL, Status.FEASIBLE):
        return "The search has found no plan, and no proof that there is none."
    if isinstance(result, Coordination):
        if result.status is Status.OPTIMAL:
            return "No plan beats any of these on both finish time and cost, and none is missing."
        return "Every plan is checked, but better ones may exist between them and the proven limit."
    if result.status is Status.OPTIMAL:
        return "Under this scenario's rules no plan is cheaper, and none with " + (
            "the vehicles on offer finishes sooner." if result.offer else "the same cost finishes sooner."
        )
    if result.bound is None:
        return "The plan is checked, but a better one may exist."
    return (
        f"The plan is checked, but a better one may exist. None costs less than {units.money(case, result.bound.cost)}"
        f", and none like this one can finish earlier than {units.moment(case, result.bound.makespan)}."
    )
