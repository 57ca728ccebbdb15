"""What is said about the plans of every outbound model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

from scheduling.common.status import Status
from scheduling.models import own_part
from scheduling.outbound.model import CaseT, PlanT, Result
from scheduling.wording.tables import Row


class KeyFigure(NamedTuple):
    """`is_good` is set where the note tells of a change for the better or the worse."""

    label: str
    text: str
    note: str = ""
    help: str = ""
    is_good: bool | None = None


@dataclass(frozen=True)
class Wording(Generic[CaseT, PlanT]):
    """`labels` name the keys of a plan's `figures`. The last argument of `plan_tables` asks for clock times."""

    labels: Mapping[str, str]
    plan_finding: Callable[[CaseT, PlanT, Result[PlanT]], str]
    figures: Callable[[CaseT, PlanT], list[KeyFigure]]
    plan_tables: Callable[[CaseT, PlanT, bool], dict[str, list[Row]]]

    def finding(self, case: CaseT, result: Result[PlanT]) -> str:
        """One sentence. Where there is no plan, the result's `reason` says why."""
        if result.plan is not None:
            return self.plan_finding(case, result.plan, result)
        if result.status is Status.INFEASIBLE:
            return "No plan can ship every order on these terms."
        return "No plan has been found so far."

    def tables(self, case: CaseT, plan: PlanT, *, clock: bool = False) -> dict[str, list[Row]]:
        """The plan as tables by title. None is empty."""
        return self.plan_tables(case, plan, clock)


def wording_of(model: str) -> Wording[Any, Any]:
    module = own_part("scheduling.wording", model)
    assert module
    wording: Wording[Any, Any] = module.WORDING
    return wording
