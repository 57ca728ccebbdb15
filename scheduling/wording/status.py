"""How much is proven, in a few words and in a sentence."""

import math
from typing import Any, NamedTuple

from scheduling.common.numbers import share
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.plan import point_of
from scheduling.interstage.results import Coordination, Outcome
from scheduling.models import model_of_plan
from scheduling.outbound.model import Result
from scheduling.wording import names, units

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


class Proof(NamedTuple):
    """What a badge says: its words, and the sentence behind them."""

    status: Status
    label: str
    detail: str


def picks_proof(case: InterstageCase, coordination: Coordination, benchmark: Status | None = None) -> Proof | None:
    """The two picks have a status of their own: they can be proven while the front is not, and the other way round.

    `benchmark` is the status of the outcome that they are compared with, where it is known.
    """
    if (picks := coordination.mechanism2) is None:
        return None
    if picks.status is Status.OPTIMAL:
        detail = "Of the plans that leave neither party worse off, none is faster and none is cheaper than these."
        return Proof(picks.status, _LABELS[picks.status], detail)
    if benchmark is Status.FEASIBLE or coordination.status is Status.OPTIMAL:
        return Proof(picks.status, "Benchmark not proven", "A better benchmark may exist, and would change the picks.")
    label, detail = _LABELS[picks.status], "The picks are checked, but better ones may exist."
    possible = [bound for bound in coordination.lower_front if is_no_worse(bound, picks.benchmark)]
    if benchmark is not Status.OPTIMAL or not possible:
        return Proof(picks.status, label, detail)
    fastest, cheapest, soonest, least = picks.manufacturer_first, picks.provider_first, possible[0], possible[-1]
    sooner = fastest.working_time - point_of(fastest, makespan=soonest.makespan).working_time
    gap = max(share(sooner, fastest.working_time), share(cheapest.cost - least.cost, cheapest.cost))
    # A step of the front beside the benchmark can make it larger than the whole front's gap, which would puzzle.
    if 0 < gap <= (coordination.gap or 0) and gap < 1:
        label = within(gap).capitalize()
    return Proof(
        picks.status,
        label,
        f"{detail} No plan that both accept can finish earlier than {units.moment(case, soonest.makespan)}, "
        f"or cost less than {units.money(case, least.cost)}.",
    )


def searched_for(title: str, result: object) -> str:
    """A search's subject inside a sentence. That of coordinating is the whole front, whose picks may be proven."""
    return f"the {names.ALL_JOINT_PLANS.lower()}" if isinstance(result, Coordination) else f"“{title}”"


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
