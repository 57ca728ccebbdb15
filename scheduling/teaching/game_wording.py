"""The game in plain words. While a party's figures are hidden, nothing here depends on them."""

from typing import NamedTuple

from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.interstage.plan import Plan, Point
from scheduling.teaching.game import LAST_PERCENT, OPENING_PERCENT, Game, Offer, Party, Strategy
from scheduling.wording import deal, findings, names, units

TITLES = {Party.MANUFACTURER: "Manufacturer", Party.PROVIDER: "3PL"}
_PACES = {Strategy.TOUGH: "holds out until the last rounds", Strategy.SOFT: "gives way early"}

_RULES = """
- An offer is one of the efficient plans and a payment. In a round each party makes one offer. The last offer can only
  be accepted or refused, and with no deal both get the benchmark.
- The **manufacturer** gains the worth of the time saved, counted while the second plant is open. The **3PL** gains the
  transport cost saved. A payment moves money from one to the other, and only the choice of plan changes the total.
"""
_NASH = "- The **Nash deal** takes the plan with the largest joint saving and splits the saving evenly."
METHOD = f"""{_RULES}\
- The **computer** accepts an offer that gives it what it asks for in that round. Otherwise it offers the plan with the
  largest joint saving. It never accepts or offers less than its benchmark.
- As the manufacturer, the computer has a worth of time of its own, drawn from the game number. It is about half to
  twice the case's, and never the same.
{_NASH}
"""
CLASS_METHOD = f"""{_RULES}\
- The **benchmark** is what happens with no deal. Each plan is described by how it differs from that.
- With **private information**, the manufacturer alone knows the worth of time and the 3PL alone its costs. Both are
  told when the game is over.
- If your partner is gone, the **computer** plays their seat until they take it back.
{_NASH}
"""


def strategy(chosen: Strategy) -> str:
    low, high = OPENING_PERCENT
    return (
        f"A {chosen} computer first asks for {low} to {high}% of the joint saving, {_PACES[chosen]}, "
        f"and ends at {LAST_PERCENT[chosen]}%."
    )


def party(game: Game, who: Party) -> str:
    return names.manufacturer(game.case) if who is Party.MANUFACTURER else names.provider(game.case)


def stakes(game: Game) -> str:
    """The benchmark, and what is known of the worth of time."""
    case, before, maker = game.case, game.best.benchmark, names.manufacturer(game.case)
    worth = f"Time is worth {deal.rate(case, game.best.time_value)} to {maker}"
    if game.is_worth_hidden:
        worth = f"What time is worth to {maker} is its secret, and is not the figure in the case"
    elif case.time_value is None:
        worth += " (assumed, as the case does not say)"
    return (
        f"With no deal, the last order is finished {units.moment(case, before.makespan)} and transport costs "
        f"{units.money(case, before.cost)}. {worth}."
    )


def plan(game: Game, point: Point) -> str:
    """Such as "Plan 2: 9 h sooner, €140 less"."""
    return f"{_plan_name(game, point)}: {_difference(game, point)}"


def short_plan(game: Game, point: Point) -> str:
    """For a list of choices, which cannot wrap on a phone."""
    return plan(game, point).replace(" in working time", "")


def terms(game: Game, offer: Offer) -> str:
    change = _difference(game, offer.plan)
    return f"{_plan_name(game, offer.plan).lower()} ({change}), and {deal.payment(game.case, offer.payment)}"


def effect(game: Game, offer: Offer, you: Party | None = None) -> str:
    """What the offer is worth to each party whose gain is known."""
    return deal.capital(f"{_worth(game, offer, you)}, compared with no deal.")


def menu(game: Game, you: Party) -> dict[str, list[str]]:
    """For each plan, what it changes and what it is worth with no payment."""
    return {
        _plan_name(game, it): [
            ", ".join(filter(None, (_time_change(game, it), findings.trip_mix(it) if it.trips else ""))),
            deal.capital(_worth(game, Offer(you, 0, it, 0), you)),
        ]
        for it in game.coordination.front
    }


def situation(game: Game) -> str:
    mover = party(game, game.turn)
    if not game.offers:
        return f"You are {mover}. Make the first offer." if game.computer else deal.capital(f"{mover} opens.")
    last = game.offers[-1]
    verb = "offers" if len(game.offers) == 1 else "declines, and offers"
    ending = "" if game.can_offer else " This is the last offer."
    return deal.capital(f"{party(game, last.party)} {verb} {terms(game, last)}.{ending}")


def result(game: Game) -> str:
    if game.deal is None and game.secret_of:
        return "No deal. Both get the benchmark."
    if game.deal is None:
        return f"No deal. Both get the benchmark, and {left_on_the_table(game)} is left on the table."
    return f"Deal in round {game.deal.round}: {party(game, game.deal.party.other)} accepts {terms(game, game.deal)}."


def left_on_the_table(game: Game) -> str:
    is_floor = game.best.is_benchmark_proven and game.best.status is not Status.OPTIMAL
    return f"{'at least ' if is_floor else ''}{units.money(game.case, game.left_on_the_table)}"


def nash(game: Game) -> str:
    best, case = game.best, game.case
    offer = Offer(Party.MANUFACTURER, 0, best.plan, best.nash_payment)
    text = (
        f"Time was worth {deal.rate(case, best.time_value)} to {names.manufacturer(case)}, so the two could save "
        f"{deal.saving(case, best)}. The Nash deal is {terms(game, offer)}: "
        f"each gains {units.money(case, game.nash_gain)}."
    )
    if game.deal and game.left_on_the_table:
        text += " The plan that was agreed saves less, and no payment can make up for that."
    return text if best.status is Status.OPTIMAL else f"{text} {deal.proof(case, best)}"


def against_nash(game: Game, who: Party) -> str:
    extra = game.gains(game.deal)[who] - game.nash_gain
    if not extra:
        return "as in the Nash deal"
    return f"{units.money(game.case, max(extra, -extra))} {'above' if extra > 0 else 'below'} Nash"


def share_left(game: Game) -> str:
    return f"{units.percent(share(game.left_on_the_table, game.best.saving))} of the saving"


class OfferWords(NamedTuple):
    title: str
    plan: str
    payment: str
    gains: str
    message: str


def history(game: Game) -> list[OfferWords]:
    return [
        OfferWords(
            f"Round {offer.round}, {TITLES[offer.party]}",
            plan(game, offer.plan),
            deal.capital(deal.payment(game.case, offer.payment)) if offer.payment else "No payment",
            ", ".join(
                f"{TITLES[who]} {_gain(game, game.gains(offer)[who])}" for who in _known(game, Party.MANUFACTURER)
            ),
            offer.message,
        )
        for offer in game.offers
    ]


def _plan_name(game: Game, point: Point) -> str:
    for number, it in enumerate(game.coordination.front, 1):
        if (it.makespan, it.cost) == (point.makespan, point.cost):
            return f"Plan {number}"
    return "The benchmark's plan"


def _time_change(game: Game, point: Point) -> str:
    return findings.time_change(game.case, point, game.best.benchmark) or "no sooner"


def _difference(game: Game, point: Point) -> str:
    """Whoever does not know the costs can still count the trips."""
    if game.secret_of is not Party.PROVIDER:
        return deal.difference(game.case, point, game.best.benchmark)
    trips = f", {units.count(len(point.trips), 'trip')}" if isinstance(point, Plan) and point.trips else ""
    return _time_change(game, point) + trips


def _known(game: Game, first: Party) -> list[Party]:
    hidden = Party.MANUFACTURER if game.is_worth_hidden else game.secret_of
    return [who for who in (first, first.other) if who is not hidden]


def _worth(game: Game, offer: Offer, you: Party | None) -> str:
    gains = game.gains(offer)
    return " and ".join(
        f"You {_gain(game, gains[who], '')}" if who is you else f"{party(game, who)} {_gain(game, gains[who])}"
        for who in _known(game, you or game.turn)
    )


def _gain(game: Game, amount: Number, ending: str = "s") -> str:
    if not amount:
        return f"gain{ending} nothing"
    return f"{'gain' if amount > 0 else 'lose'}{ending} {units.money(game.case, max(amount, -amount))}"
