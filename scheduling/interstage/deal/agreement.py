"""The one deal that pages, the brief and workbooks show: the one that the case keeps, or else the recommended one."""

import hashlib
import json
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from scheduling.common.numbers import Number, simplest
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase, has_hours
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.deal.savings import Sharing, benchmark_parts, share_savings, sharing_of
from scheduling.interstage.deal.terms import Agreement
from scheduling.interstage.draft import draft_of, runnable
from scheduling.interstage.plan import Plan, point_of
from scheduling.interstage.results import Coordination, Outcome, Scenario


@dataclass(frozen=True, kw_only=True)
class Deal:
    """`sharing` is that of the deal's own plan, and `payment` goes from the 3PL to the manufacturer.

    Beside it stand the plan with the largest joint saving (`recommended`), and the one with the largest among those
    that leave neither party worse off unpaid (`without_payment`), which may be the benchmark's own. `stale` is an
    agreement that an edit has overtaken; the deal is then the recommended one. No deal has a negative saving.
    """

    benchmark: Outcome | Plan
    sharing: Sharing
    payment: Number
    recommended: Sharing
    without_payment: Sharing
    is_kept: bool = False
    stale: Agreement | None = None

    @property
    def plan(self) -> Plan:
        return self.sharing.plan

    @property
    def scenario(self) -> Scenario | None:
        """The benchmark's; `None` for today's plan."""
        return self.benchmark.scenario if isinstance(self.benchmark, Outcome) else None

    @property
    def fair_payment(self) -> Number:
        return fair_payment(self.sharing)

    @property
    def gains(self) -> tuple[Number, Number]:
        """The manufacturer's and the 3PL's, after the payment."""
        return self.sharing.surplus.gains(self.payment)

    @property
    def changes_something(self) -> bool:
        """Whether there is anything to sign."""
        is_another_plan = point_of(self.plan) != self.sharing.benchmark
        return bool(self.sharing.saving or (self.is_kept and (is_another_plan or self.payment)))


def deal_for(
    case: InterstageCase, coordination: Coordination, benchmark: Outcome | Plan, time_value: Number
) -> Deal | None:
    """`None` when the front or the benchmark has no plan. `benchmark` is the one that the case's terms name."""
    agreed = case.deal.agreed
    plan = runnable(case, agreed.plan) if agreed and agreed.basis == _basis(case) else None
    if agreed and plan:
        # A search that was cut short may have missed the plan that an earlier one found.
        with_plan = replace(coordination, front=(*coordination.front, plan))
        if deal := _recommended(case, with_plan, _as_agreed(case, agreed, benchmark), time_value):
            sharing = sharing_of(deal.recommended, plan)
            payment = fair_payment(sharing) if agreed.payment is None else agreed.payment
            if sharing.saving >= 0:
                return replace(deal, sharing=sharing, payment=payment, is_kept=True)
    deal = _recommended(case, coordination, benchmark, time_value)
    return deal and replace(deal, stale=agreed)


def _recommended(
    case: InterstageCase, coordination: Coordination, benchmark: Outcome | Plan, time_value: Number
) -> Deal | None:
    best = share_savings(coordination, benchmark, time_value, power=case.deal.power)
    if best is None or (parts := benchmark_parts(coordination, benchmark)) is None:
        return None
    own_plan, before, _ = parts
    unpaid = [sharing_of(best, plan) for plan in (own_plan, *coordination.front) if is_no_worse(plan, before)]
    return Deal(
        benchmark=benchmark,
        sharing=best,
        payment=fair_payment(best),
        recommended=best,
        without_payment=max(unpaid, key=lambda it: (it.saving, -it.plan.makespan)),
    )


def fair_payment(sharing: Sharing) -> Number:
    """The Nash payment in whole cents, unless rounding would leave a party worse off."""
    rounded = simplest(round(Fraction(sharing.nash_payment), 2))
    return rounded if sharing.payment_min <= rounded <= sharing.payment_max else sharing.nash_payment


def agree(case: InterstageCase, plan: Plan, benchmark: Outcome | Plan, payment: Number | None = None) -> InterstageCase:
    """The case that keeps this plan and payment. With `None` the payment follows the bargaining power."""
    offer, answer = (benchmark.offer, benchmark.plan) if isinstance(benchmark, Outcome) else (None, None)
    agreed = Agreement(
        plan=draft_of(case, plan),
        makespan=plan.makespan,
        cost=plan.cost,
        payment=payment,
        offer=offer and draft_of(case, offer),
        answer=draft_of(case, answer) if offer and answer else None,
        basis=_basis(case),
    )
    return case.replace(deal=case.deal.replace(agreed=agreed))


def without_agreement(case: InterstageCase) -> InterstageCase:
    return case.replace(deal=case.deal.replace(agreed=None))


def stale_agreement(case: InterstageCase) -> Agreement | None:
    """The case's agreement, if the orders, the terms, the worth of time or the benchmark have changed since."""
    agreed = case.deal.agreed
    return agreed if agreed and (agreed.basis != _basis(case) or not runnable(case, agreed.plan)) else None


def todays_plan(case: InterstageCase) -> Plan | None:
    """Today's plan, if it is the benchmark and can be run."""
    today = case.deal.today
    return runnable(case, today) if today and case.deal.benchmark == "today" else None


def benchmark_scenario(case: InterstageCase) -> Scenario:
    """The benchmark, or what stands in for today's plan where that cannot serve."""
    name = case.deal.benchmark
    return Scenario.MANUFACTURER_DOMINATES if name == "today" else Scenario(name)


def _as_agreed(case: InterstageCase, agreed: Agreement, benchmark: Outcome | Plan) -> Outcome | Plan:
    if not (isinstance(benchmark, Outcome) and benchmark.scenario is Scenario.PROVIDER_DOMINATES):
        return benchmark
    offer, answer = (it and runnable(case, it) for it in (agreed.offer, agreed.answer))
    if not (offer and answer) or point_of(answer, cost=offer.cost) == benchmark.point:
        return benchmark
    return replace(benchmark, status=Status.FEASIBLE, plan=answer, offer=offer, bound=None, reason=None)


@lru_cache(maxsize=16)
def _basis(case: InterstageCase) -> str:
    """Saved agreements hold it, so it must never change: it leaves out defaults, and so any field that is added."""
    terms = {"orders", "regular", "express", "responsiveness", "time_value", "working_hours"}
    if has_hours(case):
        terms |= {"start", "time_unit"}  # Hours on the clock count from them.
    fields = case.model_dump(mode="json", include=terms, exclude_defaults=True)
    deal = case.deal.model_dump(mode="json", include={"benchmark", case.deal.benchmark}, exclude_defaults=True)
    return hashlib.sha256(json.dumps([fields, deal], sort_keys=True).encode()).hexdigest()[:12]
