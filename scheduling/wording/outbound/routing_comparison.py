"""The packaging plant's separate plan against its coordinated one, claiming no more than is proven."""

from collections import Counter
from dataclasses import dataclass, replace

from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.outbound.model import COORDINATE, Result
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.plan import RoutingPlan
from scheduling.wording import deal, names, units
from scheduling.wording.outbound import routing
from scheduling.wording.outbound.model import KeyFigure
from scheduling.wording.status import status_label
from scheduling.wording.variants import Cell

Found = Result[RoutingPlan] | None


def caught_up(separate: Found, together: Found) -> Found:
    """The coordinated result, with the separate plan unless its own is cheaper.

    The two searches run apart, so this one can lag. But the parties can always agree on the separate plan.
    """
    if separate is None or (plan := separate.plan) is None:
        return together
    if together is None:
        return Result(scenario=COORDINATE, status=Status.FEASIBLE, seconds=separate.seconds, plan=plan)
    if together.plan and together.plan.value < plan.value:
        return together
    status = Status.OPTIMAL if together.bound == plan.value else Status.FEASIBLE
    return replace(together, plan=plan, status=status, reason=None)


@dataclass(frozen=True)
class Comparison:
    """`together` is as `caught_up` gives it."""

    case: RoutingCase
    separate: Found
    together: Result[RoutingPlan]

    @property
    def before(self) -> RoutingPlan | None:
        return self.separate.plan if self.separate else None

    @property
    def surplus(self) -> Surplus | None:
        """`None` where there is nothing to share."""
        before, after = self.before, self.together.plan
        if before is None or after is None or after.value >= before.value:
            return None
        return Surplus(before.setup_cost - after.setup_cost, before.transport_cost - after.transport_cost)

    def plans(self) -> dict[str, RoutingPlan]:
        """The plans to show, by title. Without a saving there is only one."""
        if (after := self.together.plan) is None:
            return {}
        if self.before is None:
            return {"Coordinated": after}
        return {"Separate": self.before, "Coordinated": after} if self.surplus else {"Separate and coordinated": after}

    def finding(self) -> str:
        case, before, after = self.case, self.before, self.together.plan
        if after is None:
            return routing.WORDING.finding(case, self.together)
        total = units.money(case, after.value)
        if before is None:
            cost = total if self._is_best else f"at most {total}"
            if self.separate and self.separate.status is Status.INFEASIBLE:
                return f"Planning separately cannot deliver every order, but planning together can, for {cost}."
            return f"Planning together delivers every order for {cost}; no separate plan has been found so far."
        if (surplus := self.surplus) is None:
            if self._is_best and self._is_benchmark_proven:
                return f"Coordination saves nothing here: planning separately costs {total}, and no plan costs less."
            if self._is_best:
                return f"The separate plan found so far costs {total}, and no coordinated plan costs less."
            return f"No saving has been found so far: no plan found beats the separate plan, which costs {total}."
        saving = f"{units.money(case, surplus.saving)} ({units.percent(share(surplus.saving, before.value))})"
        if not self._is_benchmark_proven:
            saving += " against the separate plan found so far"
        elif not self._is_best:
            saving = f"at least {saving}"
        setups = _change(case, -surplus.manufacturer_gain) or "the same"
        transport = _change(case, -surplus.provider_gain) or "the same"
        return f"Planning together saves {saving}: setups cost {setups}, and transport {transport}."

    def caveat(self) -> str:
        """What is still open about the saving. Empty once both plans are proven."""
        if self.before is None or (self._is_best and self._is_benchmark_proven):
            return ""
        if not self._is_benchmark_proven:
            outlook = "the true saving could be smaller or larger" if self.surplus else "there may yet be a saving"
            return f"The separate plan is not proven, so {outlook}."
        if not self.together.bound:
            return "The coordinated plan is not proven best, so a larger saving may exist."
        most = units.money(self.case, self.before.value - self.together.bound)
        return f"A better coordinated plan may exist. It is proven that none saves more than {most}."

    def figures(self) -> list[KeyFigure]:
        """The coordinated plan's figures, against the separate plan's where they differ."""
        if self.together.plan is None:
            return []
        shown = routing.figures(self.case, self.together.plan)
        if (surplus := self.surplus) is None:
            return shown
        gains = surplus.saving, surplus.manufacturer_gain, surplus.provider_gain
        shown = [
            it._replace(note=_change(self.case, -gain) or "no change", is_good=gain > 0 if gain else None)
            for it, gain in zip(shown, gains, strict=True)
        ]
        fair, meaning = surplus.nash_payment, "The payment that splits the saving evenly."
        return [*shown, KeyFigure("Fair payment", units.money(self.case, max(fair, -fair)), deal.payer(fair), meaning)]

    def rows(self) -> dict[str, list[Cell]]:
        """A column for the separate plan and one for the coordinated plan. Empty unless there is a saving."""
        case, before, after = self.case, self.before, self.together.plan
        if not (self.separate and before and after and self.surplus):
            return {}

        def costs(was: Number, now: Number, *, bold: bool = False) -> list[Cell]:
            changes = ((_change(case, now - was), now < was),) if now != was else ()
            return [Cell(units.money(case, was), stands_out=bold), Cell(units.money(case, now), changes, "", bold)]

        both = before, after
        return {
            routing.SETUP_COST: costs(before.setup_cost, after.setup_cost),
            names.TRANSPORT_COST: costs(before.transport_cost, after.transport_cost),
            routing.TOTAL_COST: costs(before.value, after.value, bold=True),
            "Routes": [Cell(f"{len(plan.routes):,}", note=_fill(case, plan)) for plan in both],
            "Orders split between machines": [Cell(f"{_split_orders(plan):,}") for plan in both],
            "Proof": [Cell(status_label(it)) for it in (self.separate, self.together)],
        }

    @property
    def _is_best(self) -> bool:
        return self.together.status is Status.OPTIMAL

    @property
    def _is_benchmark_proven(self) -> bool:
        return self.separate is not None and self.separate.status is Status.OPTIMAL


def _change(case: RoutingCase, more: Number) -> str:
    return f"{units.money(case, max(more, -more))} {'more' if more > 0 else 'less'}" if more else ""


def _fill(case: RoutingCase, plan: RoutingPlan) -> str:
    pallets, room = map(sum, zip(*routing.loads(case, plan), strict=True))
    return f"vehicles {units.percent(share(pallets, room))} full" if room else ""


def _split_orders(plan: RoutingPlan) -> int:
    return sum(count > 1 for count in Counter(part.order for part in plan.parts).values())
