"""Slows down whoever keeps guessing wrong."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from scheduling.common.errors import InvalidInputError

_MOST_REMEMBERED = 10_000
# So many wrong guesses are free, and after them one every so many seconds. A whole class may share an address.
_SESSION, _ADDRESS = (5, 10.0), (60, 1.0)


class Visitor(NamedTuple):
    """The address is empty where it is not known."""

    session: str
    address: str = ""


class WrongGuessError(InvalidInputError):
    """A code or a password that opens nothing."""


class Throttle:
    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._clear_at: dict[tuple[str, str], float] = {}  # When all of someone's wrong guesses are forgotten.

    @contextmanager
    def guessing(self, visitor: Visitor) -> Iterator[None]:
        """A right guess has to wait too, or the wait would tell which is right."""
        paces = {("session", visitor.session): _SESSION, ("address", visitor.address): _ADDRESS}
        with self._lock:
            now = self._clock()
            wait = max(self._clear_at.get(who, now) - now - (free - 1) * pace for who, (free, pace) in paces.items())
            if wait > 0:
                raise InvalidInputError.at("", f"Too many wrong tries. Wait {math.ceil(wait)} s, and try again")
            try:
                yield
            except WrongGuessError:
                for who, (_, pace) in paces.items():
                    self._clear_at[who] = max(self._clear_at.pop(who, now), now) + pace
                for who in list(self._clear_at)[:-_MOST_REMEMBERED]:
                    del self._clear_at[who]
                raise
