"""What a student in a class is told beyond the game itself: the role, the partner and the state of the room."""

from typing import NamedTuple

from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Party
from scheduling.teaching.rooms.seat_view import SeatView, Table
from scheduling.wording import deal, names, units

_ROLES = {Party.MANUFACTURER: names.UNNAMED_MANUFACTURER, Party.PROVIDER: names.UNNAMED_PROVIDER}
_HOLDS = {
    "paused": "The teacher has paused the game.",
    "time is up": "Time is up. The teacher can add time or end the game.",
}


class RoleCard(NamedTuple):
    title: str
    aim: str
    who_knows: str
    figures: str


def role_card(table: Table) -> RoleCard:
    game, own, other = table.game, table.party, table.party.other
    wish = "to finish early" if own is Party.MANUFACTURER else "cheap trips"
    firm, others_firm = (game_wording.party(game, who) for who in (own, other))
    aim = f"You want {wish}." if firm == _ROLES[own] else f"You run {firm} and want {wish}."
    role = _ROLES[other] if others_firm == _ROLES[other] else f"{others_firm}, {_ROLES[other]}"
    known = [own] if table.is_private else [own, other]
    return RoleCard(
        f"You are {_ROLES[own]}",
        f"{aim} {_partner(table, opens=True)} plays {role}.",
        "Only you know:" if table.is_private else "You both know:",
        " ".join(_figures(game, who) for who in known),
    )


def progress(view: SeatView, table: Table) -> str:
    game = f"Game {table.number} of {max(view.planned_games, table.number)}"
    if table.game.is_over:
        return f"{game} is over" if table.phase == "over" else game
    return f"{game} · Round {table.game.round} of {table.game.rounds}"


def situation(table: Table) -> str:
    game = table.game
    if game.turn is table.party:
        return game_wording.situation(game) if game.offers else "Make the first offer."
    if not game.offers:
        return f"Waiting for {_partner(table)} to make the first offer."
    who = "Your side" if table.is_taken_over else "You"
    return f"Waiting for {_partner(table)}. {who} offered {game_wording.terms(game, game.offers[-1])}."


def notice(table: Table) -> str:
    """Why the student cannot move, unless it is only the partner's turn."""
    if table.phase == "finished":
        return "Other pairs are still playing. Your debrief appears here when the game is over."
    computer = "The computer is playing for you." if table.is_taken_over else ""
    return f"{_HOLDS.get(table.phase, '')} {computer}".strip()


def ending(table: Table) -> str:
    """The student's own part in the pair's result."""
    game, played = table.game, f"You were {_ROLES[table.party]}, against {table.partner or 'the computer'}."
    if game.deal:
        return f"{played} {game_wording.effect(game, game.deal, table.party)}"
    if table.step == len(game.offers):
        return f"{played} The game ended before you had agreed."
    return f"{played} {'You' if game.turn is table.party else _partner(table, opens=True)} walked away."


def told(table: Table) -> str:
    """Both sides' figures, once the game is over."""
    return " ".join(_figures(table.game, who) for who in Party)


def _partner(table: Table, *, opens: bool = False) -> str:
    computer = "The computer" if opens else "the computer"
    if table.partner is None:
        return computer
    return f"{computer} (for {table.partner})" if table.is_partner_computer else table.partner


def _figures(game: Game, who: Party) -> str:
    case, before = game.case, game.best.benchmark
    if who is Party.MANUFACTURER:
        worth = deal.rate(case, game.best.time_value)
        return f"Finishing sooner is worth {worth}. With no deal, work finishes {units.moment(case, before.makespan)}."
    modes = (("a regular trip", case.regular), ("an express trip", case.express))
    (trip, price), *others = ((name, units.money(case, mode.cost)) for name, mode in modes if mode)
    prices = f"{trip.capitalize()} costs {price}" + "".join(f" and {name} {cost}" for name, cost in others)
    return f"{prices}. With no deal, transport costs {units.money(case, before.cost)}."
