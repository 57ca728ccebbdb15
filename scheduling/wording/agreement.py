"""The deal that a case keeps, in plain words."""

from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal
from scheduling.interstage.deal.terms import Agreement
from scheduling.interstage.draft import runnable
from scheduling.wording import deal as words
from scheduling.wording import units
from scheduling.wording.assumed import assumed_terms


def finding(case: InterstageCase, deal: Deal) -> str:
    if not deal.is_kept:
        return words.finding(case, deal.sharing, deal.scenario)
    worth, against = words.with_time_worth(case, deal.sharing), words.benchmark_plan(deal.sharing, deal.scenario)
    split = words.verdict(case, deal.sharing.surplus, deal.payment)
    saving = units.money(case, deal.sharing.saving)
    return f"{worth}, your deal saves the two together {saving} against {against}. {split}"


def saves_most(deal: Deal) -> bool:
    """Of the plans found."""
    return deal.sharing.saving == deal.recommended.saving


def proof_label(deal: Deal) -> str:
    return words.proof_label(deal.sharing) if saves_most(deal) else "Another plan saves more"


def proof(case: InterstageCase, deal: Deal) -> str:
    if saves_most(deal):
        return words.proof(case, deal.sharing)
    best = deal.recommended
    more = units.money(case, best.saving - deal.sharing.saving)
    return f"The best plan{'' if best.status is Status.OPTIMAL else ' found'} saves {more} more than the chosen one."


def as_agreed(case: InterstageCase, agreed: Agreement) -> str:
    paid = "the payment is the fair one" if agreed.payment is None else words.payment(case, agreed.payment)
    finish, cost = units.moment(case, agreed.makespan), units.money(case, agreed.cost)
    return f"work finishes {finish}, transport costs {cost}, and {paid}"


def stale_notice(case: InterstageCase, agreed: Agreement) -> str:
    cause = "was agreed on other terms than the case has now"
    if runnable(case, agreed.plan) is None:
        cause = "has a plan that cannot be run on the case's terms now"
    return (
        f"The deal that you kept is out of date: it {cause}. In it, {as_agreed(case, agreed)}. "
        "The recommended deal is shown in its place."
    )


def assumed_note(case: InterstageCase, *, with_money: bool) -> str:
    """Empty if nothing is assumed."""
    terms = "; ".join(f"{it.title}: {it.text}" for it in assumed_terms(case, with_money=with_money))
    return terms and f"These values are assumed, not given. {terms}."
