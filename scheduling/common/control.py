"""What ends a running solve: its time limit, its Stop, or a gap that is small enough."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Any

import numpy as np

from scheduling.common.errors import InvalidInputError

_POLL_SECONDS = 0.02
# Nobody minds waiting this long, so what can be proven by then gets its proof even where a gap would do.
PROOF_SECONDS = 1.0


class Control:
    """Tells a solver when to give up. Use it in a `with` block, which keeps `flag` and `interrupting` alive."""

    def __init__(self, time_limit: float, stop: threading.Event | None = None) -> None:
        if not time_limit >= 0:
            raise InvalidInputError.at("time limit", f"found {time_limit}, expected 0 seconds or more")
        self._started = time.monotonic()
        self._deadline = self._started + time_limit
        self._stop = stop or threading.Event()
        self._closed = threading.Event()
        self._interrupts: list[Callable[[], object]] = []
        self.flag = np.zeros(1, np.int64)  # Compiled code cannot read the clock, so it polls this.

    def __enter__(self) -> "Control":
        threading.Thread(target=self._watch, name="solve-watch", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self._stop.is_set() else max(0.0, self._deadline - time.monotonic())

    @property
    def stopped(self) -> bool:
        return self.remaining == 0

    @property
    def cause(self) -> str:
        """Why the solver gave up, as the start of a sentence."""
        return "The search was stopped" if self._stop.is_set() else "The time limit was reached"

    @property
    def why_no_plan(self) -> str:
        """The reason for a search that gave up with nothing."""
        return f"{self.cause} before a plan was found. A longer search may find one."

    def part(self, share: float, at_most: float = math.inf) -> "Control":
        """The control of a step that may use this share of the remaining time, and `at_most` so many seconds."""
        stop = self._stop.for_a_part() if isinstance(self._stop, GapStop) else self._stop
        return Control(min(self.remaining * share, at_most), stop)

    def note_gap(self, gap: float | None) -> None:
        """Say how far a part is from its own aim. It then ends at the gap that would end the whole solve."""
        if isinstance(self._stop, GapStop):
            self._stop.note(gap)

    @contextmanager
    def interrupting(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Call `interrupt` once stopped, and keep calling it: native solvers lose a stop that comes too early."""
        self._interrupts.append(interrupt)
        try:
            yield
        finally:
            self._interrupts.remove(interrupt)

    def _watch(self) -> None:
        while not self._closed.wait(_POLL_SECONDS):
            if self.stopped:
                self.flag[0] = 1
                for interrupt in tuple(self._interrupts):
                    interrupt()


class InnerStop(threading.Event):
    """Is set when the caller's Stop is, and can be set without touching that."""

    def __init__(self, outer: threading.Event | None) -> None:
        super().__init__()
        self._outer = outer or threading.Event()

    def is_set(self) -> bool:
        return super().is_set() or self._outer.is_set()

    def wait(self, timeout: float | None = None) -> bool:
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while not self.is_set() and (left := deadline - time.monotonic()) > 0:
            super().wait(min(left, _POLL_SECONDS))
        return self.is_set()


class GapStop(InnerStop):
    """Also sets itself when the latest gap is at most `gap` and the time `is_ripe`. A `gap` of 0 waits for a proof."""

    def __init__(self, outer: threading.Event | None, gap: float, is_ripe: Callable[[], bool] = lambda: True) -> None:
        super().__init__(outer)
        self._gap, self._is_ripe = checked_gap(gap), is_ripe
        self._is_close = False

    def is_set(self) -> bool:
        if self._is_close and self._is_ripe():
            self.set()
        return super().is_set()

    def note(self, gap: float | None) -> None:
        self._is_close = is_within(gap, self._gap)

    def noting(
        self, on_progress: Callable[[Any], object] | None, gap_of: Callable[[Any], float | None] = attrgetter("gap")
    ) -> Callable[[Any], object] | None:
        """An `on_progress` that notes the gap of each result, and passes the result on."""

        def report(result: Any) -> None:
            self.note(gap_of(result))
            if on_progress:
                on_progress(result)

        return report if self._gap else on_progress

    def for_a_part(self) -> "GapStop":
        return GapStop(self, self._gap, self._is_ripe)


def checked_gap(gap: float) -> float:
    if not 0 <= gap < 1:
        raise InvalidInputError.at("gap", f"found {gap:g}, expected a share from 0 to below 1, such as 0.01 for 1%")
    return gap


def is_within(gap: float | None, accepted: float) -> bool:
    """Where nothing is `accepted`, even a gap of 0 is not enough: a second aim may still be open."""
    return accepted > 0 and gap is not None and gap <= accepted


class Throttle:
    """Lets a progress report through at once, and then a few times a second."""

    def __init__(self, seconds: float = 0.2) -> None:
        self._seconds = seconds
        self._next = 0.0

    def due(self) -> bool:
        now = time.monotonic()
        if now < self._next:
            return False
        self._next = now + self._seconds
        return True
