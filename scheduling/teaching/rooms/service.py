"""The rooms of one server: who may do what, who is present, and when the computer steps in."""

import hashlib
import random
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from scheduling.common.errors import InvalidInputError, SchedulingError
from scheduling.common.numbers import Number
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.playing import draw_terms
from scheduling.teaching.rooms.seat_view import SeatView, seat_view
from scheduling.teaching.rooms.state import Move, Room, Setup, Vote
from scheduling.teaching.rooms.store import Entry, Store
from scheduling.teaching.rooms.throttle import Throttle, Visitor, WrongGuessError

CODE_LENGTH = 6
_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"  # None that look alike, and no vowels to make words of.
_DAY = 86_400
# A wrong secret gets the same answer, so that it does not tell which codes exist.
_NO_ROOM = "This room has been deleted or has expired"


class NoAccessError(SchedulingError):
    """The secret opens nothing, or no longer does."""


@dataclass
class Rooms:
    """A secret is a room's code, a point and 256 random bits. Only digests are saved.

    A student is gone after `gone_seconds` without a sign of life. Each of the `listeners` hears the code of a room
    that has changed.
    """

    store: Store
    password: str = ""
    most_rooms: int = 200
    most_rooms_each: int = 20
    days: int = 30
    gone_seconds: float = 60
    clock: Callable[[], float] = time.time
    draw: random.Random = field(default_factory=random.SystemRandom)
    listeners: list[Callable[[str], None]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._codes, self._passwords = Throttle(self.clock), Throttle(self.clock)
        self._seen: dict[str, dict[int, float]] = {}
        self._began = self.clock()  # After a restart, everyone gets time to come back.

    def check_password(self, password: str, visitor: Visitor) -> None:
        with self._passwords.guessing(visitor):
            if self.password and not secrets.compare_digest(_digest(password), _digest(self.password)):
                raise WrongGuessError.at("", "That is not the teachers' password")

    def open(self, setup: Setup, visitor: Visitor) -> str:
        """The teacher's secret. The caller has checked the password."""
        draw_terms(Room("", setup), self.draw)  # Refuses a case that makes no game.
        self.expire()
        entries, opener = self.store.entries(), _digest(visitor.address)
        if len(entries) >= self.most_rooms:
            raise InvalidInputError.at("", f"This server holds its limit of {self.most_rooms:,} rooms; delete one")
        # Without an address the visitor is at the server itself, or all come through a proxy that hides them.
        if visitor.address and sum(it.opener == opener for it in entries) >= self.most_rooms_each:
            raise InvalidInputError.at("", f"{self.most_rooms_each} rooms are open from your address; delete one")
        while (code := "".join(self.draw.choices(_CODE_LETTERS, k=CODE_LENGTH))) in {it.code for it in entries}:
            pass
        secret = _new_secret(code)
        entry = Entry(code, _digest(secret), _digest(projector_secret(secret)), opener, self.clock())
        self.store.add(entry, Room(code, setup))
        return secret

    def expire(self) -> None:
        for entry in filter(self._is_expired, self.store.entries()):
            self._delete(entry.code)

    def for_teacher(self, secret: str) -> Room:
        return self._tended(self._unlocked(secret, lambda entry: entry.teacher_key))

    def for_projector(self, secret: str) -> Room:
        return self._unlocked(secret, lambda entry: entry.projector_key)

    def teach(self, secret: str, change: Callable[[Room, float], Room]) -> None:
        """`change` is one of the `rules`, given the room and the time."""
        self._change(self.for_teacher(secret).code, change)

    def start(self, secret: str, number: int) -> None:
        self.teach(secret, lambda room, now: rules.start(room, number, self.present(room), now, self.draw))

    def delete(self, secret: str) -> None:
        self._delete(self.for_teacher(secret).code)

    def present(self, room: Room) -> set[int]:
        seen, since = self._seen.get(room.code, {}), self.clock() - self.gone_seconds
        return {student for student in room.members if seen.get(student, self._began) > since}

    def join(self, code: str, name: str, visitor: Visitor, token: str = "") -> str:
        """The seat's secret. Joining twice with one `token` from `new_token` gives one seat."""
        code = tidy_code(code)
        with self._codes.guessing(visitor):
            if self._read(code) is None:
                raise WrongGuessError.at("", "There is no room with this code. Check it against the teacher's screen")
        secret = _new_secret(code, token)

        def admit(room: Room, now: float) -> Room:
            is_in = any(student.key == _digest(secret) for student in room.students)
            return room if is_in else rules.join(room, name, _digest(secret), now)

        self._change(code, admit)
        self._seat(secret)
        return secret

    def seat(self, secret: str) -> SeatView:
        """Asking is the student's sign of life."""
        room, student = self._seat(secret)
        if room.game and not room.game.is_over and not room.game.place_of(student):
            self._change(room.code, lambda room, now: rules.seat_latecomer(room, student, now))
            room, student = self._seat(secret)
        return seat_view(self._tended(room), student, self.clock())

    def glance(self, secret: str) -> SeatView:
        """Like `seat`, but it is no sign of life and changes nothing."""
        return seat_view(*self._holder(secret), self.clock())

    def play(self, secret: str, number: int, step: int, move: Move) -> None:
        """`number` and `step` are those of the `Table` that the student saw."""
        room, student = self._seat(secret)
        self._change(room.code, lambda room, now: rules.play(room, number, step, move.replace(student=student, at=now)))

    def take_back(self, secret: str) -> None:
        room, student = self._seat(secret)
        self._change(room.code, lambda room, now: rules.take_back(room, student, now))

    def vote(self, secret: str, number: int, option: int, guess: Number | None) -> None:
        room, student = self._seat(secret)
        self._change(
            room.code, lambda room, _: rules.vote(room, number, Vote(student=student, option=option, guess=guess))
        )

    def _seat(self, secret: str) -> tuple[Room, int]:
        room, student = self._holder(secret)
        self._seen.setdefault(room.code, {})[student] = self.clock()
        return room, student

    def _holder(self, secret: str) -> tuple[Room, int]:
        room, key = self._existing(secret)[1], _digest(secret)
        student = next((at for at, it in enumerate(room.students) if it.key == key), None)
        if student is None:
            raise NoAccessError(_NO_ROOM)
        if room.students[student].is_removed:
            raise NoAccessError("The teacher has removed you from the room")
        return room, student

    def _tended(self, room: Room) -> Room:
        """The room, once the computer has taken over from those who are gone."""

        def overdue(room: Room, now: float) -> list[int]:
            return rules.overdue(room, self.present(room), now - self.gone_seconds, now)

        def take_over(room: Room, now: float) -> Room:
            for student in overdue(room, now):
                room = rules.give_to_computer(room, student, now)
            return room

        if not overdue(room, self.clock()):
            return room
        self._change(room.code, take_over)
        return self._existing(room.code)[1]

    def _unlocked(self, secret: str, key_of: Callable[[Entry], str]) -> Room:
        entry, room = self._existing(secret)
        if not secrets.compare_digest(key_of(entry), _digest(secret)):
            raise NoAccessError(_NO_ROOM)
        return room

    def _existing(self, secret: str) -> tuple[Entry, Room]:
        if (found := self._read(code_of(secret))) is None:
            raise NoAccessError(_NO_ROOM)
        return found

    def _read(self, code: str) -> tuple[Entry, Room] | None:
        found = self.store.read(code) if len(code) == CODE_LENGTH and code.isascii() else None
        if found and self._is_expired(found[0]):
            self._delete(code)
            return None
        return found

    def _is_expired(self, entry: Entry) -> bool:
        return entry.changed < self.clock() - self.days * _DAY

    def _change(self, code: str, change: Callable[[Room, float], Room]) -> None:
        # The time is read inside the transaction, so that a move and the timer's end have one order.
        if self.store.change(code, lambda room: change(room, self.clock()), self.clock()):
            self._announce(code)

    def _delete(self, code: str) -> None:
        self.store.delete(code)
        self._seen.pop(code, None)
        self._announce(code)

    def _announce(self, code: str) -> None:
        for listener in self.listeners:
            listener(code)


def new_token() -> str:
    return secrets.token_urlsafe(32)


def code_of(secret: str) -> str:
    return secret.partition(".")[0]


def tidy_code(text: str) -> str:
    """
    >>> tidy_code(" bcd-234 ")
    'BCD234'
    """
    return "".join(filter(str.isalnum, text)).upper()


def projector_secret(teacher_secret: str) -> str:
    """It only lets one look at what the whole class may see, and does not lead back to the teacher's."""
    return f"{code_of(teacher_secret)}.{_digest(f'projector {teacher_secret}')[:32]}"


def _new_secret(code: str, token: str = "") -> str:
    return f"{code}.{token or new_token()}"


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
