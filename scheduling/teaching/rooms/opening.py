"""What a new room is set up with."""

from scheduling.files.cases.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import share_savings, time_value_of
from scheduling.interstage.results import Coordination, Outcome
from scheduling.teaching.rooms.state import Information, Options, Setup
from scheduling.teaching.stakes import Stakes
from scheduling.wording import names, units

INFORMATION: dict[Information, str] = {"private": "Private", "open": "Open", "half": "Half and half"}


def setup_of(
    case: InterstageCase, coordination: Coordination | None, benchmark: Outcome | None, options: Options
) -> Setup | None:
    """`None` if the results make no game."""
    if coordination is None or benchmark is None:
        return None
    best = share_savings(coordination, benchmark, time_value_of(case))
    if best is None or best.saving <= 0:
        return None
    return Setup(case=case, stakes=Stakes.of(coordination, benchmark), is_public=is_public(case), options=options)


def is_public(case: InterstageCase) -> bool:
    """Whether a sample gives a secret away. One that is renamed or partly edited still does."""

    def figures(it: InterstageCase) -> tuple[object, ...]:
        times = sorted((order.m1, order.m2) for order in it.orders)
        return times, [mode and mode.cost for mode in (it.regular, it.express)], time_value_of(it)

    own = figures(case)
    return any(sum(a == b for a, b in zip(own, figures(it), strict=True)) >= 2 for it in samples().values())


def described(case: InterstageCase, options: Options) -> str:
    timer = f"{options.minutes} min a game" if options.minutes else "no timer"
    information = f"{options.information} information"
    if options.information == "half":
        information = "private information for half of the pairs"
    games = f"{units.count(options.games, 'game')} of {options.rounds} rounds"
    return f"“{names.shorten(case.name, 60) or 'Untitled case'}”: {games}, {timer}, {information}."
