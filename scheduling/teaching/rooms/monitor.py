"""Where each pair stands while a game is played. It holds no figure of the game, so it is safe to project."""

from collections.abc import Collection
from typing import NamedTuple

from scheduling.teaching.game import Party
from scheduling.teaching.rooms.debrief import name_of
from scheduling.teaching.rooms.state import ClassGame, Pair, Room, Seat
from scheduling.wording import units


class Player(NamedTuple):
    """`note` says that they are away, or that the computer plays for them."""

    name: str
    note: str


class Standing(NamedTuple):
    """`turn` is `None` once the pair has finished. Nobody has `waited` while the clock stands."""

    number: int
    is_private: bool
    stage: str
    players: dict[Party, Player]
    turn: Party | None
    waited: int | None


def standings(room: Room, present: Collection[int], now: float) -> list[Standing]:
    game = room.game
    assert game is not None

    def player(seat: Seat) -> Player:
        note = "computer plays" if seat.is_computer else "" if seat.student in present else "away"
        return Player(name_of(room, seat.student), "" if seat.student is None else note)

    return [
        Standing(
            number,
            pair.is_private,
            _stage(pair, room.setup.options.rounds),
            {party: player(pair.seat(party)) for party in Party},
            None if pair.is_finished else pair.turn,
            max(0, int(now - pair.waiting_since)) if game.is_running(now) and not pair.is_finished else None,
        )
        for number, pair in enumerate(game.pairs, 1)
    ]


def progress(game: ClassGame) -> str:
    done, pairs = sum(pair.is_finished for pair in game.pairs), len(game.pairs)
    return f"{done} of {units.count(pairs, 'pair')} {'is' if 1 in (done, pairs) else 'are'} done"


def longest_wait(pairs: Collection[Standing]) -> str:
    """Empty if nobody waits."""
    slowest = max(pairs, key=lambda it: -1 if it.waited is None else it.waited)
    if slowest.turn is None or slowest.waited is None:
        return ""
    return f"Pair {slowest.number} has waited longest, for {slowest.players[slowest.turn].name}."


def game_title(room: Room, number: int) -> str:
    planned = room.setup.options.games
    return f"Game {number} of {planned}" if number <= planned > 1 else f"Game {number}"


def _stage(pair: Pair, rounds: int) -> str:
    if pair.is_finished:
        return "Deal" if pair.moves[-1].kind == "accept" else "No deal"
    return f"Round {min(len(pair.moves) // 2 + 1, rounds)} of {rounds}"
