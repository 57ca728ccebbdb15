"""All that a student's screen is drawn from. What the seat must not know is not in it, so no page can send it."""

from dataclasses import dataclass, replace
from typing import Literal

from scheduling.teaching.game import Game, Party
from scheduling.teaching.rooms.playing import game_of
from scheduling.teaching.rooms.state import Clock, Question, Room, Solution, Vote

Phase = Literal["playing", "paused", "time is up", "finished", "over"]


@dataclass(frozen=True, kw_only=True)
class Table:
    """The seat's game. It is `finished` for this pair while others play on, and the secrets are told when it is `over`.

    A move names the game's `number` and the `step`. `partner` is `None` where the computer plays for nobody.
    """

    number: int
    step: int
    phase: Phase
    party: Party
    game: Game
    clock: Clock
    is_private: bool
    partner: str | None
    is_partner_computer: bool
    is_taken_over: bool


@dataclass(frozen=True, kw_only=True)
class Ballot:
    """`solution` is `None` until it is revealed."""

    number: int
    question: Question
    vote: Vote | None
    solution: Solution | None


@dataclass(frozen=True, kw_only=True)
class SeatView:
    """Equal views draw equal screens, but for the time left."""

    code: str
    name: str
    planned_games: int
    table: Table | None
    ballot: Ballot | None


def seat_view(room: Room, student: int, now: float) -> SeatView:
    ballot = None
    if poll := room.poll:
        ballot = Ballot(
            number=len(room.polls),
            question=poll.question,
            vote=next((vote for vote in poll.votes if vote.student == student), None),
            solution=poll.solution if poll.state == "revealed" else None,
        )
    return SeatView(
        code=room.code,
        name=room.students[student].name,
        planned_games=room.setup.options.games,
        table=_table(room, student, now),
        ballot=ballot,
    )


def _table(room: Room, student: int, now: float) -> Table | None:
    if (played := room.game) is None or (place := played.place_of(student)) is None:
        return None
    pair, party = played.pairs[place[0]], place[1]
    other, is_secret = pair.seat(party.other), pair.is_private and not played.is_over
    game = game_of(room.setup, played.terms, pair, secret_of=party.other if is_secret else None)
    phase: Phase = "playing"
    if played.is_over or pair.is_finished:
        phase = "over" if played.is_over else "finished"
    elif not played.is_running(now):
        phase = "paused" if played.clock.paused_at else "time is up"
    return Table(
        number=len(room.games),
        step=len(pair.moves),
        phase=phase,
        party=party,
        game=replace(game, is_over=True) if played.is_over else game,
        clock=played.clock,
        is_private=pair.is_private,
        partner=None if other.student is None else room.students[other.student].name,
        is_partner_computer=other.is_computer,
        is_taken_over=pair.seat(party).is_computer,
    )
