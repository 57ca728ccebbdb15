"""What a room is. Its records are saved as they are, so a new field needs a default. Times are seconds since 1970."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal

import pydantic

from scheduling.common.records import Amount, Figure, Record
from scheduling.interstage.case import InterstageCase
from scheduling.teaching.game import FEWEST_ROUNDS, MOST_ROUNDS, Party, Strategy
from scheduling.teaching.stakes import Stakes

MOST_SEATS = 200
MOST_GAMES = 10
MOST_POLLS = 20
MOST_MINUTES = 120
LONGEST_NAME = 30
LONGEST_MESSAGE = 140

Information = Literal["private", "open", "half"]


class Options(Record):
    """`minutes` is the time for a whole game; `None` is no timer. `games` is how many are planned."""

    rounds: Annotated[int, pydantic.Field(ge=FEWEST_ROUNDS, le=MOST_ROUNDS)] = 5
    minutes: Annotated[int, pydantic.Field(ge=1, le=MOST_MINUTES)] | None = 10
    games: Annotated[int, pydantic.Field(ge=1, le=MOST_GAMES)] = 2
    information: Information = "private"


class Setup(Record):
    """A case `is_public` if students can look its figures up, as those of a sample."""

    case: InterstageCase
    stakes: Stakes
    is_public: bool
    options: Options = Options()


class Student(Record):
    """Students are known by their place in the roster. `key` is the digest of their secret."""

    name: str
    key: str
    is_removed: bool = False


class Seat(Record):
    """With `is_computer` the computer plays it, for a `student` who can take it back, or for nobody."""

    student: int | None
    is_computer: bool = False


class Move(Record):
    """`student` is `None` for the computer. An offer has a `plan`, by its place on the front, and the 3PL's payment."""

    kind: Literal["offer", "accept", "walk away"]
    student: int | None = None
    at: float = 0.0
    plan: int = 0
    payment: Figure = 0
    message: str = ""


class Pair(Record):
    """`waiting_since` is when the party in turn could first have moved."""

    manufacturer: Seat
    provider: Seat
    is_private: bool
    waiting_since: float
    moves: tuple[Move, ...] = ()

    @property
    def is_finished(self) -> bool:
        return bool(self.moves) and self.moves[-1].kind != "offer"

    @property
    def turn(self) -> Party:
        return party_of_move(len(self.moves))

    @property
    def had_computer(self) -> bool:
        return any(move.student is None for move in self.moves)

    def seat(self, party: Party) -> Seat:
        return self.manufacturer if party is Party.MANUFACTURER else self.provider

    def with_seat(self, party: Party, seat: Seat) -> "Pair":
        return self.replace(**{"manufacturer" if party is Party.MANUFACTURER else "provider": seat})


class Terms(Record):
    """What all pairs of a game play for. The case's trip prices are multiplied by `price_factor`."""

    time_value: Amount
    price_factor: Amount
    strategy: Strategy = Strategy.SOFT
    opening: Amount


class Clock(Record):
    """When the time is up no move counts, until the teacher adds some."""

    deadline: float | None
    paused_at: float | None = None
    is_ended: bool = False

    def seconds_left(self, now: float) -> float | None:
        return None if self.deadline is None else max(0.0, self.deadline - (self.paused_at or now))


@dataclass(frozen=True)
class ClassGame:
    terms: Terms
    clock: Clock
    pairs: tuple[Pair, ...]

    @property
    def is_over(self) -> bool:
        """Only then are the secrets told, since all pairs have the same."""
        return self.clock.is_ended or all(pair.is_finished for pair in self.pairs)

    def is_running(self, now: float) -> bool:
        return not self.is_over and self.clock.paused_at is None and self.clock.seconds_left(now) != 0

    def place_of(self, student: int) -> tuple[int, Party] | None:
        """The student's pair, by its place, and their side."""
        return self._places.get(student)

    def place_in_play(self, student: int) -> tuple[int, Party] | None:
        """The same, but only while that pair still bargains."""
        place = None if self.is_over else self.place_of(student)
        return place if place and not self.pairs[place[0]].is_finished else None

    @cached_property
    def _places(self) -> dict[int | None, tuple[int, Party]]:
        """Every seat is looked up after every move."""
        return {pair.seat(party).student: (at, party) for party in Party for at, pair in enumerate(self.pairs)}

    def with_pair(self, at: int, pair: Pair) -> "ClassGame":
        return replace(self, pairs=(*self.pairs[:at], pair, *self.pairs[at + 1 :]))


class Question(Record):
    """A lesson's prediction. Its texts are Markdown, in which the case's own words are escaped.

    It has units of its own, since it may be asked on a sample and not on the room's case.
    """

    lesson: int
    title: str
    situation: str
    choose: str
    options: tuple[str, ...]
    estimate: str
    kind: Literal["time", "money"]
    time_unit: str = ""
    currency: str = ""


class Solution(Record):
    """`right` holds the places of the right options. `figure` and `start` are those of the lesson's `Estimate`."""

    right: tuple[int, ...]
    figure: Figure
    start: Figure
    is_proven: bool
    text: str


class Vote(Record):
    student: int
    option: int
    guess: Figure | None = None


class Poll(Record):
    question: Question
    solution: Solution
    votes: tuple[Vote, ...] = ()
    state: Literal["open", "revealed", "closed"] = "open"


class Screen(Record):
    """What the teacher lets the projector show. `address` is where students reach the server, if it was given."""

    shows_names: bool = False
    address: str = ""


@dataclass(frozen=True)
class Room:
    code: str
    setup: Setup
    students: tuple[Student, ...] = ()
    games: tuple[ClassGame, ...] = ()
    polls: tuple[Poll, ...] = ()
    screen: Screen = Screen()  # noqa: RUF009  # It is immutable.

    @property
    def game(self) -> ClassGame | None:
        """The latest, which may be over."""
        return self.games[-1] if self.games else None

    @property
    def poll(self) -> Poll | None:
        """The one on the screens."""
        return self.polls[-1] if self.polls and self.polls[-1].state != "closed" else None

    @property
    def members(self) -> Mapping[int, Student]:
        return {at: student for at, student in enumerate(self.students) if not student.is_removed}

    def with_game(self, game: ClassGame) -> "Room":
        return replace(self, games=(*self.games[:-1], game))


def party_of_move(place: int) -> Party:
    """The manufacturer opens."""
    return Party.PROVIDER if place % 2 else Party.MANUFACTURER
