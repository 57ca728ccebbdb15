"""What teachers and students can do in a room. Each function returns the room after it, or raises.

A request that another has overtaken, such as the second of a double click, returns the room as it is.
"""

import random
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import replace

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import MOST_STEPS
from scheduling.common.records import quote
from scheduling.teaching.game import Party
from scheduling.teaching.rooms.pairing import pair_up
from scheduling.teaching.rooms.playing import draw_terms, moved, with_computers_moves
from scheduling.teaching.rooms.state import (
    LONGEST_MESSAGE,
    LONGEST_NAME,
    MOST_GAMES,
    MOST_POLLS,
    MOST_SEATS,
    ClassGame,
    Clock,
    Move,
    Pair,
    Poll,
    Question,
    Room,
    Seat,
    Solution,
    Student,
    Vote,
)

_MOST_STUDENTS_EVER = 3 * MOST_SEATS  # Those who were removed stay in the roster, for the export.
_JOINER = "\N{ZERO WIDTH JOINER}"  # Emoji and some scripts need it.


def join(room: Room, name: str, key: str, now: float) -> Room:
    """The new student is the last of the roster."""
    if len(room.members) >= MOST_SEATS or len(room.students) >= _MOST_STUDENTS_EVER:
        raise InvalidInputError.at("", f"This room is full: it has {MOST_SEATS} seats")
    student = Student(name=_free_name(room, name), key=key)
    return seat_latecomer(replace(room, students=(*room.students, student)), len(room.students), now)


def rename(room: Room, student: int, name: str) -> Room:
    return _with_student(room, student, room.students[student].replace(name=_free_name(room, name, student)))


def remove(room: Room, student: int, now: float) -> Room:
    """The computer plays on, until a latecomer takes the seat."""
    room = _with_student(room, student, room.students[student].replace(is_removed=True))
    return _reseated(room, student, Seat(student=None, is_computer=True), now)


def give_to_computer(room: Room, student: int, now: float) -> Room:
    return _reseated(room, student, Seat(student=student, is_computer=True), now)


def take_back(room: Room, student: int, now: float) -> Room:
    return _reseated(room, student, Seat(student=student), now)


def seat_latecomer(room: Room, student: int, now: float) -> Room:
    """In a seat that the computer holds for nobody, or else against the computer."""
    if (game := room.game) is None or game.is_over or game.place_of(student):
        return room
    for at, pair in enumerate(game.pairs):
        for party in Party:
            if not pair.is_finished and pair.seat(party).student is None:
                return room.with_game(game.with_pair(at, pair.with_seat(party, Seat(student=student))))
    return room.with_game(replace(game, pairs=(*game.pairs, _pair(room, len(game.pairs), student, None, now))))


def start(room: Room, number: int, present: Collection[int], now: float, draw: random.Random) -> Room:
    """Begin game `number`, counted from 1, which ends the one before. Those who are away get a seat on their return."""
    if number != len(room.games) + 1:
        return room
    if number > MOST_GAMES:
        raise InvalidInputError.at("", f"A room holds up to {MOST_GAMES} games; open another")
    if not (students := [student for student in room.members if student in present]):
        raise InvalidInputError.at("", "Nobody is in the room yet")
    room, minutes = close_poll(end(room)), room.setup.options.minutes
    pairs = (_pair(room, at, *partners, now) for at, partners in enumerate(pair_up(students, room.games, draw)))
    game = ClassGame(draw_terms(room, draw), Clock(deadline=minutes and now + 60 * minutes), tuple(pairs))
    return _played_on(replace(room, games=(*room.games, game)), now)


def pause(room: Room, now: float) -> Room:
    return _with_clock(room, lambda clock: clock.replace(paused_at=clock.paused_at or now))


def resume(room: Room, now: float) -> Room:
    return add_time(room, 0, now, resumes=True) if room.game and room.game.clock.paused_at else room


def add_time(room: Room, seconds: float, now: float, *, resumes: bool = False) -> Room:
    """After the time was up, they count from now."""

    def later(clock: Clock) -> Clock:
        left, paused_at = clock.seconds_left(now), None if resumes else clock.paused_at
        return clock.replace(
            deadline=None if left is None else (paused_at or now) + left + seconds, paused_at=paused_at
        )

    was_running = room.game is not None and room.game.is_running(now)
    room = _with_clock(room, later)
    if (game := room.game) and not was_running and not game.is_over:  # Nobody has kept the others waiting meanwhile.
        room = room.with_game(replace(game, pairs=tuple(pair.replace(waiting_since=now) for pair in game.pairs)))
    return _played_on(room, now)


def end(room: Room) -> Room:
    """Pairs that have not agreed get no deal."""
    return _with_clock(room, lambda clock: clock.replace(is_ended=True))


def play(room: Room, number: int, step: int, move: Move) -> Room:
    """A student's move in game `number`, made when they had seen `step` moves of their pair."""
    game = room.game
    place = game.place_of(move.student) if game and move.student is not None else None
    if game is None or place is None or number != len(room.games):
        return room
    pair, party = game.pairs[place[0]], place[1]
    if step != len(pair.moves) or pair.is_finished or pair.turn is not party or pair.seat(party).is_computer:
        return room
    if not game.is_running(move.at):
        cause = "is over" if game.is_over else "is paused" if game.clock.paused_at else "has run out of time"
        raise InvalidInputError.at("", f"The game {cause}, so your move was not made")
    if not -MOST_STEPS <= move.payment <= MOST_STEPS:
        raise InvalidInputError.at("Payment", "it is too large")
    move = move.replace(message=_one_line("Message", move.message, LONGEST_MESSAGE))
    return room.with_game(game.with_pair(place[0], moved(room.setup, game.terms, pair, move)))


def overdue(room: Room, present: Collection[int], since: float, now: float) -> list[int]:
    """Those who are gone, and whose partner is here and has waited for them `since` then or longer."""
    if (game := room.game) is None or not game.is_running(now):
        return []
    return [
        seat.student
        for pair in game.pairs
        if not pair.is_finished and pair.waiting_since <= since
        if (seat := pair.seat(pair.turn)).student is not None and seat.student not in present
        if pair.seat(pair.turn.other).student in present
    ]


def ask(room: Room, question: Question, solution: Solution) -> Room:
    if room.game and not room.game.is_over:
        raise InvalidInputError.at("", "End the game first: a question shows the case's figures")
    if room.poll and room.poll.question == question:
        return room
    if len(room.polls) >= MOST_POLLS:
        raise InvalidInputError.at("", f"A room holds up to {MOST_POLLS} questions; open another")
    return replace(room, polls=(*close_poll(room).polls, Poll(question=question, solution=solution)))


def vote(room: Room, number: int, cast: Vote) -> Room:
    """On question `number`, counted from 1. A later vote replaces the student's earlier one."""
    if (poll := room.poll) is None or poll.state != "open" or number != len(room.polls):
        raise InvalidInputError.at("", "The vote has ended")
    if not 0 <= cast.option < len(poll.question.options):
        raise InvalidInputError.at("", "Choose one of the options")
    if not 0 <= (cast.guess or 0) <= MOST_STEPS:
        raise InvalidInputError.at("Your estimate", "it is below 0, or too large")
    return _with_poll(room, poll.replace(votes=(*(it for it in poll.votes if it.student != cast.student), cast)))


def reveal(room: Room) -> Room:
    return _with_poll(room, room.poll.replace(state="revealed")) if room.poll else room


def close_poll(room: Room) -> Room:
    return _with_poll(room, room.poll.replace(state="closed")) if room.poll else room


def show_names(room: Room, shown: bool) -> Room:
    return replace(room, screen=room.screen.replace(shows_names=shown))


def show_address(room: Room, address: str) -> Room:
    return replace(room, screen=room.screen.replace(address=address))


def _pair(room: Room, at: int, maker: int | None, carrier: int | None, now: float) -> Pair:
    information = room.setup.options.information
    return Pair(
        manufacturer=Seat(student=maker, is_computer=maker is None),
        provider=Seat(student=carrier, is_computer=carrier is None),
        is_private=information == "private" or (information == "half" and at % 2 == 0),
        waiting_since=now,
    )


def _reseated(room: Room, student: int, seat: Seat, now: float) -> Room:
    if (game := room.game) is None or (place := game.place_in_play(student)) is None:
        return room
    pair = game.pairs[place[0]]
    return _played_on(room.with_game(game.with_pair(place[0], pair.with_seat(place[1], seat))), now)


def _played_on(room: Room, now: float) -> Room:
    """The computer moves wherever it is in turn."""
    if (game := room.game) is None or not game.is_running(now):
        return room
    pairs = (with_computers_moves(room.setup, game.terms, pair, now) for pair in game.pairs)
    return room.with_game(replace(game, pairs=tuple(pairs)))


def _with_clock(room: Room, change: Callable[[Clock], Clock]) -> Room:
    game = room.game
    return room if game is None or game.is_over else room.with_game(replace(game, clock=change(game.clock)))


def _with_student(room: Room, at: int, student: Student) -> Room:
    return replace(room, students=(*room.students[:at], student, *room.students[at + 1 :]))


def _with_poll(room: Room, poll: Poll) -> Room:
    return replace(room, polls=(*room.polls[:-1], poll))


def _free_name(room: Room, text: str, own: int | None = None) -> str:
    name = _one_line("Name", text, LONGEST_NAME)
    if not name.strip(_JOINER + " "):
        raise InvalidInputError.at("Name", "it is empty")
    if any(other.name.casefold() == name.casefold() for at, other in room.members.items() if at != own):
        raise InvalidInputError.at("Name", f"{quote(name)} is taken in this room; add an initial")
    return name


def _one_line(place: str, text: str, longest: int) -> str:
    """Without control characters, which could turn the text around it backwards or break an export."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    kept = "".join(it for it in spaced if it == _JOINER or unicodedata.category(it) not in ("Cc", "Cf", "Cs")).strip()
    if len(kept) > longest:
        raise InvalidInputError.at(place, f"it has {len(kept):,} characters, and the limit is {longest}")
    return kept
