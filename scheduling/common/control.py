"""The time limit and the Stop of a running solve."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from scheduling.common.errors import InvalidInputError

_POLL_SECONDS = 0.02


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

    def part(self, share: float) -> "Control":
        """The control of a step that may use this share of the remaining time."""
        return Control(self.remaining * share, self._stop)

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
