"""A pair's moves as a game under the usual rules, and the figures that each game of a room is played for."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import share_savings, time_value_of
from scheduling.teaching.game import Computer, Game, Offer, Party, draw_opening, hidden_worths
from scheduling.teaching.rooms.state import Move, Pair, Room, Setup, Terms, party_of_move

# Of the case's trip prices. The gap keeps the hidden ones well away from them.
_PRICE_PERCENT = (*range(60, 86, 5), *range(115, 161, 5))


def draw_terms(room: Room, draw: random.Random) -> Terms:
    """The case's own figures, unless some are to be secret and the class could know them already."""
    setup, worth = room.setup, time_value_of(room.setup.case)
    candidates: list[tuple[Number, Number]] = [(worth, 1)]
    if setup.options.information != "open" and (setup.is_public or room.games or room.polls):
        used = {game.terms.time_value for game in room.games}
        worths = sorted(hidden_worths(setup.case, draw), key=used.__contains__)
        candidates[:0] = [(it, Fraction(draw.choice(_PRICE_PERCENT), 100)) for it in worths]
    for time_value, factor in candidates:
        terms = Terms(time_value=time_value, price_factor=factor, opening=draw_opening(draw))
        if unplayed(setup, terms).best.saving > 0:
            return terms
    raise InvalidInputError.at("case", "there is nothing to gain in it, so it makes no game")


def unplayed(setup: Setup, terms: Terms, *, secret_of: Party | None = None) -> Game:
    """The game before its first offer. With `secret_of`, it is built without that party's figures, and has zeros."""
    worth = 0 if secret_of is Party.MANUFACTURER else terms.time_value
    return _unplayed(_ByIdentity(setup), worth, 0 if secret_of is Party.PROVIDER else terms.price_factor, secret_of)


def game_of(setup: Setup, terms: Terms, pair: Pair, *, secret_of: Party | None = None) -> Game:
    game = unplayed(setup, terms, secret_of=secret_of)
    offers = tuple(
        Offer(party_of_move(at), at // 2 + 1, game.coordination.front[move.plan], move.payment, move.message)
        for at, move in enumerate(pair.moves)
        if move.kind == "offer"
    )
    is_agreed = pair.is_finished and pair.moves[-1].kind == "accept"
    return replace(game, offers=offers, is_over=pair.is_finished, deal=offers[-1] if is_agreed else None)


def moved(setup: Setup, terms: Terms, pair: Pair, move: Move) -> Pair:
    """The pair after a student's move, and the computer's answer if it has the other seat."""
    game = game_of(setup, terms, pair)
    if move.kind == "offer":
        if not 0 <= move.plan < len(game.coordination.front):
            raise InvalidInputError.at("plan", "expected one of the efficient plans")
        game.offer(game.coordination.front[move.plan], move.payment)
    elif move.kind == "accept":
        game.accept()
    return with_computers_moves(setup, terms, _with(pair, move), move.at)


def with_computers_moves(setup: Setup, terms: Terms, pair: Pair, now: float) -> Pair:
    while not pair.is_finished and pair.seat(pair.turn).is_computer:
        game = game_of(setup, terms, pair).played_by(Computer(pair.turn, terms.strategy, Fraction(terms.opening)))
        if game.is_over:
            move = Move(kind="accept" if game.deal else "walk away", at=now)
        else:
            offer, finishes = game.offers[-1], [plan.makespan for plan in game.coordination.front]
            place = max(at for at, finish in enumerate(finishes) if finish <= offer.plan.makespan)
            move = Move(kind="offer", at=now, plan=place, payment=offer.payment)
        pair = _with(pair, move)
    return pair


def _with(pair: Pair, move: Move) -> Pair:
    return pair.replace(moves=(*pair.moves, move), waiting_since=move.at)


class _ByIdentity:
    """Hashing a large case on every look at a seat would cost more than the cache saves."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    def __hash__(self) -> int:
        return id(self.setup)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.setup is self.setup


@lru_cache(maxsize=128)
def _unplayed(key: _ByIdentity, worth: Number, price_factor: Number, secret_of: Party | None) -> Game:
    case = _priced(key.setup.case, worth, price_factor)
    coordination, benchmark = key.setup.stakes.results(case, price_factor)
    best = share_savings(coordination, benchmark, worth)
    assert best is not None
    rounds = key.setup.options.rounds
    return Game(case=case, coordination=coordination, best=best, rounds=rounds, computer=None, secret_of=secret_of)


def _priced(case: InterstageCase, worth: Number, price_factor: Number) -> InterstageCase:
    """Without the texts and the variants that could give the figures away. It is never solved, so not checked again."""
    modes = {name: getattr(case, name) for name in ("regular", "express")}
    priced = {name: it and it.model_copy(update={"cost": it.cost * price_factor}) for name, it in modes.items()}
    blank = {it: InterstageCase.model_fields[it].default for it in ("description", "time_value_source", "deal", "pins")}
    return case.model_copy(update={**priced, **blank, "time_value": worth})
