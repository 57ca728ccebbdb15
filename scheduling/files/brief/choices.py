"""No deal, the best with no payment and the best with one, side by side, and who prefers which."""

from typing import NamedTuple

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.files.brief.cash import party_titles, signed
from scheduling.files.brief.findings import Findings
from scheduling.interstage.deal.agreement import Deal, fair_payment
from scheduling.interstage.plan import Point, point_of
from scheduling.interstage.results import Scenario
from scheduling.wording import deal, names, units

NO_DEAL = "No deal"
UNPAID = "Best with no payment"
_PAID = "Best with a payment"
_OWN = "The parties' choice"
_NO_DEAL_MEANS = {
    None: "today's plan is run",
    Scenario.MANUFACTURER_DOMINATES: "the manufacturer sets the sequence and the 3PL must keep up",
    Scenario.PROVIDER_DOMINATES: "the 3PL sets the trips and the manufacturer adapts",
    Scenario.PROVIDER_NEGOTIATES: "the manufacturer sets the sequence and the 3PL guarantees the finish time",
}


class Choice(NamedTuple):
    """`gains` are the manufacturer's and the 3PL's, after the payment."""

    title: str
    point: Point
    payment: Number = 0
    gains: tuple[Number, Number] = (0, 0)


def choices(found: Findings) -> tuple[list[Choice], Choice | None]:
    """All of them, and the one that the brief proposes."""
    agreed, before = found.deal, found.before
    if before is None or (found.plan is None and not found.is_own_choice):
        return [], None
    listed, own = [Choice(NO_DEAL, before)], Choice(_OWN, point_of(found.plan or before))
    if agreed:
        unpaid, best, fair = agreed.without_payment, agreed.recommended, fair_payment(agreed.recommended)
        listed.append(Choice(UNPAID, _point(unpaid.plan, unpaid.surplus, before), 0, unpaid.surplus.gains(0)))
        listed.append(Choice(_PAID, _point(best.plan, best.surplus, before), fair, best.surplus.gains(fair)))
        own = own._replace(payment=agreed.payment, gains=agreed.gains)
    elif found.fair:
        listed.append(Choice(UNPAID, point_of(found.fair.nash)))
    same = next((it for it in listed if it[1:] == own[1:]), None)
    return (listed, same) if same else ([*listed, own], own)


def _point(plan: Point, surplus: Surplus, before: Point) -> Point:
    """Its cost is the one that the gains were counted from."""
    return point_of(plan, cost=before.cost - surplus.provider_gain)


def rows(found: Findings, listed: list[Choice]) -> list[tuple[str, list[str], bool]]:
    """Each row's title, its cells, and whether they rest on an assumed value."""
    case = found.case
    table = [
        (names.FINISH_TIME, [units.finish(case, it.point.makespan) for it in listed], found.is_plan_assumed),
        (names.TRANSPORT_COST, [units.money(case, it.point.cost) for it in listed], found.is_plan_assumed),
    ]
    if found.deal:
        paid = [deal.short_payment(case, it.payment) if it.payment else "none" for it in listed]
        table.append(("Payment", paid, bool(found.assumed)))
        for side, party in enumerate(party_titles(case)):
            table.append((f"Gain for {party}", [signed(case, it.gains[side]) for it in listed], bool(found.assumed)))
    return table


def no_deal(found: Findings) -> str:
    return f"With no deal, {_NO_DEAL_MEANS[found.scenario]}."


def preferences(found: Findings, listed: list[Choice]) -> str:
    if found.deal is None:
        return "Whether a payment could make another plan worthwhile depends on what time is worth."
    _, unpaid, paid, *own = listed
    who = _who_prefers(found, unpaid, paid)
    return f"{f'Of the two best, {who}' if own else deal.capital(who)}. {_why(found, found.deal, unpaid, paid)}"


def _who_prefers(found: Findings, unpaid: Choice, paid: Choice) -> str:
    more = [after - before for after, before in zip(paid.gains, unpaid.gains, strict=True)]
    if not any(more):
        return "the parties gain the same either way"
    if min(more) > 0:
        return "the parties both prefer the payment"
    views = [
        f"{party} prefers {'the' if gain > 0 else 'no'} payment, by {units.money(found.case, max(gain, -gain))}"
        if gain
        else f"{party} gains the same either way"
        for party, gain in zip(found.parties, more, strict=True)
    ]
    return "; ".join(views)


def _why(found: Findings, agreed: Deal, unpaid: Choice, paid: Choice) -> str:
    case, best = found.case, agreed.recommended
    if not (extra := best.saving - agreed.without_payment.saving):
        if not paid.payment:
            return "The plan that saves most needs no payment."
        share = units.percent(float(case.deal.power))
        return f"The payment saves nothing more: it only gives {found.parties[0]} its {share} of the joint saving."
    maker, carrier = best.surplus.gains(0)
    loser = (
        f"{found.parties[1]} would not run it unpaid" if carrier < 0 else f"{found.parties[0]} would not wait unpaid"
    )
    if not any(unpaid.gains):
        none = "no plan" if best.status is Status.OPTIMAL else "no plan found"
        return f"Unpaid, {none} helps either party without hurting the other."
    why = f"The plan with a payment saves {units.money(case, extra)} more in all, but {loser}."
    if all(after >= before for after, before in zip(paid.gains, unpaid.gains, strict=True)):
        return why
    # The payments at which the plan beats the unpaid one for both.
    both = deal.payment_range(case, Surplus(maker - unpaid.gains[0], carrier - unpaid.gains[1]))
    return f"{why} Against the plan with no payment, {both[0].lower()}{both[1:]}"
