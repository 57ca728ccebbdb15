"""One piece of long work in a background thread. Nothing here knows what is computed."""

import copy
import logging
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

Found = TypeVar("Found")
Found_co = TypeVar("Found_co", covariant=True)
Rank = Callable[[Any], Any]  # Of several results, the one of lowest rank is the best.

_log = logging.getLogger(__name__)


class JobWork(Protocol[Found_co]):
    """A function that reports its best result so far to `on_progress`, and returns soon after `stop` is set."""

    def __call__(self, *, stop: threading.Event, on_progress: Callable[[Found_co], None]) -> Found_co: ...


@dataclass(frozen=True)
class Task(Generic[Found]):
    """Work, and how it carries on after it has given way to another visitor's.

    `resume` is given the best result and the seconds spent so far. Without it, `work` is called again. Only one
    `heavy` task runs at a time. An `urgent` one goes before its owner's others, but before nobody else's.
    """

    work: JobWork[Found]
    resume: Callable[[Found | None, float], JobWork[Found]] | None = None
    rank: Rank | None = None
    heavy: bool = False
    urgent: bool = False


class Key(NamedTuple):
    """Jobs with equal keys are one job."""

    case: Hashable
    question: Hashable
    limit: float
    gap: float = 0.0


class QueueFullError(Exception):
    """The error of a job that was refused a place in the queue."""


class BackgroundJob(Generic[Found]):
    """`result` is the latest report while it runs, and the answer once it is `done`. Only the registry changes it."""

    def __init__(self, key: Key, task: Task[Found], earlier: Found | None = None) -> None:
        self.key, self.task = key, task
        self.result: Found | None = None
        self.earlier = earlier  # The best from before it gave way, or of the job that this one replaces.
        self.error: Exception | None = None
        self.watchers: set[str] = set()
        self.quitters: set[str] = set()  # The watchers who pressed Stop.
        self.pauses = 0
        self.created = self.reported = self.wanted = time.monotonic()
        self.since = self.created  # When it last began to run or to wait.
        self._spent, self._is_running, self._is_giving_way = 0.0, False, False
        self._stop, self._done = threading.Event(), threading.Event()

    @property
    def done(self) -> bool:
        return self._done.is_set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set() and not self._is_giving_way

    @property
    def seconds(self) -> float | None:
        """The time that it has run; `None` until its first turn."""
        if self._is_running:
            return self._spent + time.monotonic() - self.since
        return self._spent if self._spent or self.pauses else None

    @property
    def best(self) -> Found | None:
        return best_of([self.result, self.earlier], self.task.rank)

    def wait(self, seconds: float) -> bool:
        return self._done.wait(max(seconds, 0))

    def as_stopped(self) -> "BackgroundJob[Found]":
        """The job as it looks to a watcher who stopped it, while it goes on for others."""
        view = copy.copy(self)
        view._stop = view._done = threading.Event()
        view._is_giving_way = False
        view._done.set()
        return view

    def begin(self) -> None:
        self.since, self._is_running = time.monotonic(), True

    def run(self) -> None:
        try:
            resume = self.task.resume if self.pauses else None
            work = resume(self.earlier, self._spent) if resume else self.task.work
            self.result = work(stop=self._stop, on_progress=self._report)
        except Exception as error:
            _log.exception("The job for %s failed", self.key.question)
            self.error = error

    def give_way(self) -> None:
        if not self._stop.is_set():
            self._is_giving_way = True
            self._stop.set()

    def halt(self) -> None:
        self._stop.set()
        self._is_giving_way = False
        if not self._is_running:
            self._done.set()

    def refuse(self) -> None:
        self.error = QueueFullError()
        self._done.set()

    def end_turn(self) -> None:
        """Afterwards it is `done`, unless it gave way."""
        self._is_running = False
        self._spent, self.since = self._spent + time.monotonic() - self.since, time.monotonic()
        if self._is_giving_way and not self.error:
            self.earlier = self.best
            self.result, self._stop = None, threading.Event()
            self._is_giving_way = False
            self.pauses += 1
        else:
            self._done.set()

    def _report(self, result: Found) -> None:
        self.result, self.reported = result, time.monotonic()


def best_of(results: list[Found | None], rank: Rank | None) -> Found | None:
    """The first among equals, and where there is no `rank`."""
    found = [result for result in results if result is not None]
    return min(found, key=rank) if rank and len(found) > 1 else next(iter(found), None)
