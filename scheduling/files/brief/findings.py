"""What the brief recommends, in words. All text is plain; the template escapes it."""

from dataclasses import dataclass
from functools import cached_property

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.files.cases.original_dates import as_first_dated
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.compromise import Compromises, compromises
from scheduling.interstage.deal.savings import Sharing, best_plans, share_savings
from scheduling.interstage.plan import Plan, Point, in_hours_of, point_of
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.timeline import timeline
from scheduling.wording import deal, due_dates, findings, names, units
from scheduling.wording.status import status_detail
from scheduling.wording.tables import Row

_MOST_RANGES = 10


@dataclass(frozen=True)
class Findings:
    """With no `time_value` no payment can be named, and the plan is the Nash plan without money."""

    case: InterstageCase
    coordination: Coordination
    benchmark: Outcome | Plan
    time_value: Number | None
    power: Number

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

    @cached_property
    def sharing(self) -> Sharing | None:
        if self.time_value is None:
            return None
        return share_savings(self.coordination, self.benchmark, self.time_value, power=self.power)

    @cached_property
    def fair(self) -> Compromises | None:
        return compromises(self.coordination, self.benchmark, power=self.power) if self.time_value is None else None

    @cached_property
    def plan(self) -> Plan | None:
        """The plan to move to; `None` when there is none, or no reason to move."""
        before, worth = self.before, self.time_value
        if self.sharing:
            return self.sharing.plan if self.sharing.saving else None
        if self.fair:
            return None if point_of(self.fair.nash) == before else self.fair.nash
        front = self.coordination.front
        if worth is None:
            return front[0] if len(front) == 1 else None
        return min(front, key=lambda plan: worth * plan.working_time + plan.cost, default=None)

    def recommendation(self) -> list[str]:
        """The first sentence stands alone; the others explain it."""
        case, plan, before = self.case, self.plan, self.before
        if not self.coordination.front:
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
        if self.sharing:
            return [lead, deal.finding(case, self.sharing, self.scenario), *self._terms(plan)]
        fair = (
            f"Neither party is worse off than {self.when}, so no money has to change hands. "
            "The case does not say what time is worth, so the two gains are not added up and no payment is proposed."
        )
        return [lead, fair, *self._terms(plan)]

    def _nothing_to_gain(self) -> list[str]:
        when, settled = self.when, self.sharing or self.fair
        is_proven = settled is not None and settled.status is Status.OPTIMAL
        lead = f"Keep the plan that is used {when}{'' if is_proven else ', for now'}."
        if self.sharing:
            return [lead, deal.finding(self.case, self.sharing, self.scenario)]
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
        if self.time_value is not None:
            worth = deal.rate(case, self.time_value)
            why = f"With time worth {worth}, no plan found is better for the two together. {why}"
        return [lead, why, *self._terms(self.plan)]

    def _terms(self, plan: Plan) -> list[str]:
        if dated := as_first_dated(self.case):
            return [*self._promise(plan), due_dates.verdict_as_first_dated(self.case, dated, plan)]
        return [*self._promise(plan), *filter(None, [due_dates.verdict(self.case, plan)])]

    def _promise(self, plan: Plan) -> list[str]:
        """What the manufacturer gives up, which no figure shows."""
        case, promise = self.case, self.case.responsiveness
        if promise is None:
            return []
        late = [took for order in timeline(case, plan) if (took := order.arrives - order.m1_end) > promise]
        subject = f"the delivery promise of {units.duration(case, promise)}"
        if not late:
            return [f"This plan also keeps {subject}."]
        return [
            f"The parties must agree to drop {subject}: {len(late):,} of {units.count(len(case.orders), 'order')} "
            f"would take longer to reach the second plant, at most {units.duration(case, max(late))}."
        ]

    def key_figures(self) -> list[tuple[str, str, str]]:
        case, before = self.case, self.before
        if (point := self.plan or before) is None:
            return []
        moved = before if self.plan else None
        figures = [
            (names.FINISH_TIME, units.finish(case, point.makespan), moved and units.finish(case, moved.makespan)),
            (names.TRANSPORT_COST, units.money(case, point.cost), moved and units.money(case, moved.cost)),
        ]
        shown = [(title, value, f"before: {old}" if old else "") for title, value, old in figures]
        if (sharing := self.sharing) and self.plan:
            paid = sharing.nash_payment
            shown.append(("Joint saving", deal.saving(case, sharing), deal.proof_label(sharing)))
            shown.append(("Payment", units.money(case, max(paid, -paid)), deal.payer(paid)))
        return shown

    def parties(self) -> list[tuple[str, str, str]]:
        """The titles of the columns, then a row for each step from the benchmark to the deal."""
        case, plan, before = self.case, self.plan, self.before
        if plan is None or before is None:
            return []
        rows = [("", case.names.manufacturer or "Manufacturer", case.names.provider or "3PL")]
        for title, point in (("Before", before), ("After", plan)):
            finish = units.instant(case, point.makespan)
            rows.append((title, f"finishes at {finish}", f"trips cost {units.money(case, point.cost)}"))
        if self.sharing is None:
            gains = findings.time_change(case, plan, before), findings.cost_change(case, plan, before)
            return [*rows, ("Gain", gains[0] or "no change", gains[1] or "no change")]
        surplus, paid = self.sharing.surplus, self.sharing.nash_payment

        def worded(title: str, amounts: tuple[Number, Number], up: str, down: str) -> tuple[str, str, str]:
            first, second = (
                f"{up if it > 0 else down} {units.money(case, max(it, -it))}" if it else "nothing" for it in amounts
            )
            return title, first, second

        return [
            *rows,
            worded("The change, in money", surplus.gains(0), "gains", "loses"),
            worded("Payment", (paid, -paid), "receives", "pays"),
            worded("In the end", surplus.gains(paid), "gains", "loses"),
        ]

    def front_note(self) -> str:
        note = "Each green point is a plan. Further left suits the manufacturer, and further down suits the 3PL."
        if units.counts_working_time(self.case):
            note += f" The time axis leaves out the hours in which {names.plant_name(self.case, 'm2')} is closed."
        if self.coordination.mechanism2:
            note += f" In the shaded area neither is worse off than with the benchmark, the plan used {self.when}."
            if len(names.named_picks(self.coordination.mechanism2)) > 1:
                note += " A party's price of dominance is what it loses if the other one picks from that area."
        return f"{note} {status_detail(self.case, self.coordination)}"

    def by_worth(self) -> tuple[list[Row], str]:
        """The best plan for each worth of time, and a note where only those nearest the recommended one are listed."""
        case, ranges = self.case, best_plans(self.coordination)
        if len(ranges) < 2:
            return [], ""
        chosen = self.plan or self.before or ranges[0].plan
        middle = sum(it.plan.makespan > chosen.makespan for it in ranges)
        first = max(0, min(middle - _MOST_RANGES // 2, len(ranges) - _MOST_RANGES))
        rows: list[Row] = []
        for it in ranges[first : first + _MOST_RANGES]:
            low = units.money(case, it.low)
            worth = f"{low} or more" if it.high is None else f"{low} to {units.money(case, it.high)}"
            rows.append(
                {
                    f"Worth of one {deal.one_unit(case)}": worth,
                    names.FINISH_TIME: units.instant(case, it.plan.makespan),
                    names.TRANSPORT_COST: units.money(case, it.plan.cost),
                    "Trips": findings.trip_mix(it.plan) + (" (recommended)" if it.plan == self.plan else ""),
                }
            )
        notes = [f"These are {len(rows)} of {len(ranges)} such plans."] if len(rows) < len(ranges) else []
        if self.coordination.status is not Status.OPTIMAL:
            notes.append("Only the plans found so far are compared.")
        return rows, " ".join(notes)
