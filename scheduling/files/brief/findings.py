"""What the brief recommends, in words. All text is plain; the template escapes it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, deal_for, stale_agreement
from scheduling.interstage.deal.compromise import Compromises, compromises
from scheduling.interstage.deal.picks import is_no_worse, mechanism2
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.deal.terms import Agreement
from scheduling.interstage.draft import runnable
from scheduling.interstage.plan import Plan, Point, in_hours_of, point_of
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording import agreement, deal, findings, names, units
from scheduling.wording.assumed import AssumedTerm, assumed_terms
from scheduling.wording.status import status_label

_LONGEST_NAME = 28


class KeyFigure(NamedTuple):
    key: str
    title: str
    value: str
    note: str
    is_assumed: bool


def findings_of(
    case: InterstageCase, coordination: Coordination, benchmark: Outcome | Plan, assumed_time_value: Number | None
) -> "Findings":
    worth = assumed_time_value if case.time_value is None else case.time_value
    # With no worth of time, only the benchmark as it was agreed is taken from it.
    agreed = deal_for(case, coordination, benchmark, time_value_of(case) if worth is None else worth)
    benchmark = agreed.benchmark if agreed else benchmark
    picks = mechanism2(coordination, benchmark) if coordination.front else None
    # As in a contract, a party with a long name is introduced once and then goes by its role.
    roles = {it: "" for it in ("manufacturer", "provider") if len(getattr(case.names, it)) > _LONGEST_NAME}
    case = case.model_copy(update={"names": case.names.model_copy(update=roles)})
    return Findings(case, replace(coordination, mechanism2=picks), benchmark, worth, None if worth is None else agreed)


@dataclass(frozen=True)
class Findings:
    """With no `time_value` there is no `deal` and no payment, and the plan is the Nash plan without money."""

    case: InterstageCase
    coordination: Coordination
    benchmark: Outcome | Plan
    time_value: Number | None
    deal: Deal | None

    @property
    def scenario(self) -> Scenario | None:
        """The benchmark's; `None` for today's plan."""
        return self.benchmark.scenario if isinstance(self.benchmark, Outcome) else None

    @property
    def when(self) -> str:
        return names.when(self.scenario) if self.scenario else "today"

    @property
    def before(self) -> Point | None:
        given = self.benchmark
        return given.point if isinstance(given, Outcome) else in_hours_of(self.case, point_of(given))

    @property
    def plan_before(self) -> Plan | None:
        return self.benchmark.plan if isinstance(self.benchmark, Outcome) else self.benchmark

    @property
    def parties(self) -> tuple[str, str]:
        """Inside a sentence."""
        return names.manufacturer(self.case), names.provider(self.case)

    @cached_property
    def fair(self) -> Compromises | None:
        power = self.case.deal.power
        return compromises(self.coordination, self.benchmark, power=power) if self.time_value is None else None

    @cached_property
    def stale(self) -> Agreement | None:
        return self.deal.stale if self.deal else stale_agreement(self.case)

    @cached_property
    def kept(self) -> Plan | None:
        agreed = self.case.deal.agreed
        return runnable(self.case, agreed.plan) if agreed and not self.stale else None

    @cached_property
    def recommended(self) -> Plan | None:
        """It may be the benchmark's own."""
        front, worth = self.coordination.front, self.time_value
        if self.deal:
            return self.deal.recommended.plan
        if self.fair:
            return self.fair.nash
        if worth is None:
            return front[0] if len(front) == 1 else None
        return min(front, key=lambda plan: worth * plan.working_time + plan.cost, default=None)

    @cached_property
    def plan(self) -> Plan | None:
        """The plan to move to; `None` when there is none, or no reason to move."""
        if self.deal:
            return self.deal.plan if self.deal.changes_something else None
        plan = self.kept or self.recommended
        return plan if plan and point_of(plan) != self.before else None

    @cached_property
    def is_own_choice(self) -> bool:
        """Whether the parties have kept another plan than the recommended one."""
        if not (self.kept and self.recommended):
            return self.kept is not None
        return point_of(self.kept) != point_of(self.recommended)

    @property
    def plan_name(self) -> str:
        return "Chosen plan" if self.is_own_choice else "Recommended plan"

    @cached_property
    def assumed(self) -> list[AssumedTerm]:
        case = self.case
        if case.time_value is None and self.time_value is not None:
            case = case.model_copy(update={"time_value": self.time_value, "assumed": (*case.assumed, "time_value")})
        return assumed_terms(case, with_money=self.time_value is not None)

    @property
    def is_plan_assumed(self) -> bool:
        """Whether times and costs rest on an assumed value. Savings rest on all of them."""
        return any(it.path != "time_value" for it in self.assumed)

    def recommendation(self) -> list[str]:
        """The first sentence stands alone; the others explain it."""
        case, plan, before = self.case, self.plan, self.before
        if not self.coordination.front and plan is None:
            is_impossible = self.coordination.status is Status.INFEASIBLE
            lead = "Change the terms: no plan is possible." if is_impossible else "No joint plan has been found yet."
            return [lead, *filter(None, [self.coordination.reason])]
        if before is None:
            return self._without_benchmark()
        if plan is None:
            return self._nothing_to_gain()
        changes = [findings.time_change(case, plan, before), findings.cost_change(case, plan, before)]
        time = f"work finishes {changes[0] or 'at the same time'}"
        lead = f"Plan together: {time} and transport costs {changes[1] or 'the same'}."
        if self.deal:
            return [lead, self._money(self.deal)]
        why = "The case does not say what time is worth, so the two gains are not added up and no payment is proposed."
        if is_no_worse(plan, before):
            why = f"Neither party is worse off than {self.when}, so no money has to change hands. {why}"
        return [lead, why]

    def _money(self, agreed: Deal) -> str:
        case, against = self.case, "no deal" if self.scenario else "today's plan"
        gains = [
            f"{party} {'loses' if gain < 0 else 'gains'} {units.money(case, max(gain, -gain)) if gain else 'nothing'}"
            for party, gain in zip(self.parties, agreed.gains, strict=True)
        ]
        paid = deal.capital(deal.payment(case, agreed.payment)) if agreed.payment else "No money changes hands"
        saving = units.money(case, agreed.sharing.saving)
        return (
            f"{deal.with_time_worth(case, agreed.sharing)}, the two together save {saving} "
            f"against {against}. {paid}. In all, {' and '.join(gains)}."
        )

    def _nothing_to_gain(self) -> list[str]:
        when, settled = self.when, self.deal.recommended if self.deal else self.fair
        if self.is_own_choice:
            return [f"The parties have chosen to keep the plan that is used {when}."]
        is_proven = settled is not None and settled.status is Status.OPTIMAL
        lead = f"Keep the plan that is used {when}{'' if is_proven else ', for now'}."
        if self.deal:
            return [lead, deal.finding(self.case, self.deal.recommended, self.scenario)]
        found = "There is nothing to gain without a payment: no plan" if is_proven else "No plan found so far"
        sentence = f"{found} helps one party without hurting the other."
        if len(self.coordination.front) > 1:
            sentence += " Whether a payment could make another plan worthwhile depends on what time is worth."
        return [lead, sentence]

    def _without_benchmark(self) -> list[str]:
        assert isinstance(self.benchmark, Outcome)  # A given plan is never missing.
        case, when = self.case, self.when
        missing = "No plan is possible" if self.benchmark.status is Status.INFEASIBLE else "No plan has been found"
        why = f"{missing} {when}, so there is no saving to share. {self.benchmark.reason or ''}".strip()
        if self.plan is None:
            span = findings.coordination_finding(case, self.coordination)
            return [span, "Which of them is best for the two together depends on what time is worth.", why]
        lead = (
            f"Plan together: work finishes {units.moment(case, self.plan.makespan)} "
            f"and transport costs {units.money(case, self.plan.cost)}."
        )
        if self.time_value is not None and not self.is_own_choice:
            worth = deal.rate(case, self.time_value)
            why = f"With time worth {worth}, no plan found is better for the two together. {why}"
        return [lead, why]

    def cautions(self) -> list[str]:
        """Where the deal is not the one that a reader would take it for."""
        case, agreed, notes = self.case, self.deal, []
        if self.stale:
            notes.append(
                "An earlier agreement no longer holds, and this brief does not follow it. "
                f"In it, {agreement.as_agreed(case, self.stale)}."
            )
        if self.is_own_choice and self.recommended:
            more = agreed.recommended.saving - agreed.sharing.saving if agreed else 0
            saves = f", which saves {units.money(case, more)} more" if more else ""
            notes.append(f"The parties chose this plan. It is not the recommended one{saves}.")
        if agreed and self.plan:
            if agreed.payment != agreed.fair_payment:
                notes.append(f"The payment is not the fair one, in which {deal.payment(case, agreed.fair_payment)}.")
            notes += [
                f"{deal.capital(party)} is {units.money(case, -gain)} worse off than with no deal."
                for party, gain in zip(self.parties, agreed.gains, strict=True)
                if gain < 0
            ]
        elif self.plan:
            notes += self._cautions_unpaid(self.plan)
        return notes

    def _cautions_unpaid(self, plan: Plan) -> list[str]:
        case, before, notes = self.case, self.before, []
        if before:
            loses = plan.makespan > before.makespan, plan.cost > before.cost
            losers = [party for party, does in zip(self.parties, loses, strict=True) if does]
            notes += [f"{deal.capital(party)} is worse off than with no deal." for party in losers]
        if self.kept and case.deal.agreed and (paid := case.deal.agreed.payment):
            lacking = "a worth of time" if self.time_value is None else "a benchmark"
            notes.append(f"The payment that was kept ({deal.payment(case, paid)}) is left out for want of {lacking}.")
        return notes

    def key_figures(self) -> list[KeyFigure]:
        case, before, agreed = self.case, self.before, self.deal
        if (point := self.plan or before) is None:
            return []
        moved = before if self.plan else None
        finish = units.finish(case, point.makespan), f"no deal: {units.finish(case, moved.makespan)}" if moved else ""
        cost = units.money(case, point.cost), f"no deal: {units.money(case, moved.cost)}" if moved else ""
        shown = [
            KeyFigure("finish", names.FINISH_TIME, *finish, self.is_plan_assumed),
            KeyFigure("cost", names.TRANSPORT_COST, *cost, self.is_plan_assumed),
        ]
        if agreed:
            paid, is_assumed = agreed.payment, bool(self.assumed)
            payment = units.money(case, max(paid, -paid)), deal.payer(paid)
            shown += [
                KeyFigure("saving", "Joint saving", units.money(case, agreed.sharing.saving), self.status, is_assumed),
                KeyFigure("payment", "Payment", *payment, is_assumed and paid == agreed.fair_payment),
            ]
        return shown

    @property
    def status(self) -> str:
        """The brief's only one: of the saving, or else of the recommendation."""
        if self.deal:
            return agreement.proof_label(self.deal)
        if self.fair:
            return "Proven optimal" if self.fair.status is Status.OPTIMAL else "Not proven best"
        return status_label(self.coordination)
