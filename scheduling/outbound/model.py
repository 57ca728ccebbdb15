"""What every outbound model provides, and what its solves return."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar, Unpack

from scheduling.common.case import Case
from scheduling.common.control import Control
from scheduling.common.errors import BrokenPlanError, InvalidInputError
from scheduling.common.model import Model, Options
from scheduling.common.numbers import Number, share
from scheduling.common.records import choice
from scheduling.common.status import PROVEN, Status

SEPARATE, COORDINATE = "separate", "coordinate"


class OutboundPlan(Protocol):
    """A frozen dataclass of ids, numbers and tuples of such dataclasses; JSON answers hold it field by field."""

    @property
    def value(self) -> Number:
        """What is minimised first."""

    @property
    def figures(self) -> Mapping[str, Number]:
        """The figures of a JSON answer, by their keys."""


CaseT = TypeVar("CaseT", bound=Case)
PlanT = TypeVar("PlanT", bound=OutboundPlan)


@dataclass(frozen=True, kw_only=True)
class Result(Generic[PlanT]):
    """The result of one scenario. `bound` is a proven floor on the plan's `value`."""

    scenario: str
    status: Status
    seconds: float
    plan: PlanT | None = None
    bound: Number | None = None
    reason: str | None = None

    @property
    def gap(self) -> float | None:
        """The largest share by which the plan's value could still fall."""
        if self.plan is None or self.bound is None:
            return None
        return max(0.0, share(self.plan.value - self.bound, self.plan.value))


@dataclass(frozen=True)
class Solving(Generic[CaseT, PlanT]):
    """One solve. A solver makes its results here, so that no plan gets out unchecked."""

    case: CaseT
    scenario: str
    control: Control
    check: Callable[[CaseT, PlanT], list[str]]
    on_progress: Callable[[Result[PlanT]], object] | None = None

    def result(self, plan: PlanT | None, bound: Number | None, *, is_proven: bool | None = None) -> Result[PlanT]:
        """A plan is proven when it meets its bound, unless `is_proven` says otherwise."""
        if plan is None:
            reason = self.control.why_no_plan
            return Result(scenario=self.scenario, status=Status.UNKNOWN, seconds=self.control.elapsed, reason=reason)
        if faults := self.check(self.case, plan):
            raise BrokenPlanError(" ".join(faults[:3]))
        status = Status.OPTIMAL if (plan.value == bound if is_proven is None else is_proven) else Status.FEASIBLE
        return Result(scenario=self.scenario, status=status, seconds=self.control.elapsed, plan=plan, bound=bound)

    def report(self, plan: PlanT, bound: Number) -> None:
        """Show the best plan so far."""
        if self.on_progress:
            self.on_progress(self.result(plan, bound, is_proven=False))

    def infeasible(self, reason: str) -> Result[PlanT]:
        return Result(scenario=self.scenario, status=Status.INFEASIBLE, seconds=self.control.elapsed, reason=reason)


@dataclass(frozen=True, kw_only=True)
class OutboundModel(Model, Generic[CaseT, PlanT]):
    """A model whose scenarios each end in one plan. `generator` takes a number of orders and a seed."""

    family = "outbound"

    solver: Callable[[Solving[CaseT, PlanT]], Result[PlanT]]
    checker: Callable[[CaseT, PlanT], list[str]]
    generator: Callable[[int, int], CaseT]

    def solve(self, case: CaseT, scenario: str, **options: Unpack[Options]) -> Result[PlanT]:
        scenario = choice("scenario", scenario, self.scenarios)
        choice("method", options.get("method", "auto"), ("auto",))
        with Control(options["time_limit"], options.get("stop")) as control:
            return self.solver(Solving(case, scenario, control, self.checker, options.get("on_progress")))

    def check_plan(self, case: CaseT, plan: PlanT, **rules: Any) -> list[str]:
        return self.checker(case, plan)

    def generate(self, orders: int, seed: int, factors: Mapping[str, object]) -> CaseT:
        for name in factors:
            raise InvalidInputError.at(name, f'is a factor of interstage cases, not of the model "{self.name}"')
        return self.generator(orders, seed)

    def unsolved(self, scenario: str, seconds: float, reason: str) -> Result[PlanT]:
        return Result(scenario=scenario, status=Status.UNKNOWN, seconds=seconds, reason=reason)

    def rank(self, result: Result[PlanT]) -> tuple[object, ...]:
        aims = self.aims(result.plan, result.scenario) if result.plan else ()
        return result.status not in PROVEN, result.plan is None, aims, 1 if result.gap is None else result.gap

    def aims(self, plan: PlanT, scenario: str) -> tuple[Number, ...]:
        """What the scenario minimises, the most important first."""
        return (plan.value,)
