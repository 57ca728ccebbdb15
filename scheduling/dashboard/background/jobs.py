"""Long work in background threads, shared by all sessions of the process. Nothing here knows what is computed."""

import bisect
import copy
import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

Found = TypeVar("Found")
Found_co = TypeVar("Found_co", covariant=True)

_log = logging.getLogger(__name__)
_WATCH_SECONDS = 0.5


class JobWork(Protocol[Found_co]):
    """A function that reports its best result so far to `on_progress`, and returns soon after `stop` is set."""

    def __call__(self, *, stop: threading.Event, on_progress: Callable[[Found_co], None]) -> Found_co: ...


class Key(NamedTuple):
    """Jobs with equal keys are one job."""

    case: Hashable
    question: Hashable
    limit: float
    gap: float = 0.0


class QueueFullError(Exception):
    """The error of a job that was refused a place in the queue."""


class BackgroundJob(Generic[Found]):
    """One run of some work. `result` is the latest report while it runs, and the answer once it is `done`."""

    def __init__(self, key: Key, work: JobWork[Found], earlier: Found | None, *, heavy: bool) -> None:
        self.key, self.heavy = key, heavy
        self.result: Found | None = None
        self.earlier = earlier  # What the run that this one replaces had found.
        self.error: Exception | None = None
        self.watchers: set[str] = set()
        self.quitters: set[str] = set()  # The watchers who pressed Stop.
        self.turn = 0
        self.created = self.reported = self.wanted = time.monotonic()
        self._work = work
        self._started: float | None = None
        self._stop, self._done = threading.Event(), threading.Event()

    @property
    def done(self) -> bool:
        return self._done.is_set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def seconds(self) -> float | None:
        """The time since the work began; `None` while it waits for its turn."""
        return None if self._started is None else time.monotonic() - self._started

    def wait(self, seconds: float) -> bool:
        return self._done.wait(max(seconds, 0))

    def _as_stopped(self) -> "BackgroundJob[Found]":
        """The job as it looks to a watcher who stopped it, while it goes on for others."""
        view = copy.copy(self)
        view._stop = view._done = threading.Event()
        view._done.set()
        return view

    def _run(self) -> None:
        try:
            self.result = self._work(stop=self._stop, on_progress=self._report)
        except Exception as error:
            _log.exception("The job for %s failed", self.key.question)
            self.error = error

    def _report(self, result: Found) -> None:
        self.result, self.reported = result, time.monotonic()


class Registry:
    """Runs `most_running` jobs at a time, queues `most_waiting`, and remembers the `most_kept` last used that ended.

    A watcher is a session's id. Watchers take turns: one's second job waits behind another's first.

    A job is abandoned when none of its watchers `is_present` for `grace` seconds, which is time for a reload. It then
    does not start, and runs on only while no other job needs its place, for up to `patience` seconds.
    """

    def __init__(
        self,
        *,
        most_running: int = 4,
        most_waiting: int = 256,
        most_kept: int = 256,
        is_present: Callable[[str], bool] = lambda _: True,
        grace: float = 4.0,
        patience: float = 120.0,
    ) -> None:
        self._jobs: dict[Key, BackgroundJob[Any]] = {}  # The least recently used comes first.
        self._waiting: list[BackgroundJob[Any]] = []  # By turn.
        self._running: set[BackgroundJob[Any]] = set()  # Also those that were stopped and forgotten, until they return.
        self._turn = 0
        self._lock = threading.Lock()
        self._is_watching = False
        self._most_running, self._most_waiting, self._most_kept = most_running, most_waiting, most_kept
        self._is_present, self._grace, self._patience = is_present, grace, patience

    def get(
        self, key: Key, work: JobWork[Found], watcher: str, *, again: bool = False, heavy: bool = False
    ) -> BackgroundJob[Found]:
        """The job for `key`, queued if need be. Only one `heavy` job runs at a time.

        A job that was stopped or failed stays so for those who watched it, until they ask `again`. Anyone else gets a
        fresh run.
        """
        with self._lock:
            job = old = self._jobs.pop(key, None)
            if old and (
                (again and old.done) or ((old.stopped or old.error) and (again or watcher not in old.watchers))
            ):
                job = BackgroundJob(key, work, old.earlier if old.result is None else old.result, heavy=heavy)
                job.watchers, job.quitters = set(old.watchers), set(old.quitters)
            job = job or BackgroundJob(key, work, None, heavy=heavy)
            self._jobs[key] = job
            if again:
                job.quitters.discard(watcher)
            job.watchers.add(watcher)
            if job is not old:
                self._enqueue(job, watcher)
            for other in [other for other, it in self._jobs.items() if it.done][: -self._most_kept]:
                del self._jobs[other]
            return job._as_stopped() if watcher in job.quitters and not (job.done or job.stopped) else job

    def about(self, case: Hashable, question: Hashable) -> list[BackgroundJob[Any]]:
        """The known jobs for a question, whatever their limit."""
        with self._lock:
            return [job for key, job in self._jobs.items() if key.question == question and key.case == case]

    def watched_by(self, watcher: str) -> list[BackgroundJob[Any]]:
        with self._lock:
            return [job for job in self._jobs.values() if watcher in job.watchers]

    def place(self, job: BackgroundJob[Any]) -> int | None:
        """1 for the next job to start; `None` for one that does not wait."""
        with self._lock:
            queue = [it for it in self._waiting if it is job or not self._is_abandoned(it)]
            return queue.index(job) + 1 if job in queue else None

    @property
    def is_crowded(self) -> bool:
        """Whether several watchers have work under way."""
        with self._lock:
            return sum(map(self._is_present, {watcher for job in self._unfinished() for watcher in job.watchers})) > 1

    def stop(self, watcher: str) -> None:
        """Stop all jobs of `watcher`. Those that others wait for go on, and only look stopped to this one."""
        with self._lock:
            for job in self._unfinished():
                if watcher in job.watchers:
                    job.quitters.add(watcher)
                    self._drop_absent_watchers(job)
            self._stop_unwanted()

    def release(self, watcher: str, *, keep: Callable[[Key], bool]) -> None:
        """Take `watcher` off all jobs but those to `keep`, and stop what nobody waits for any more."""
        with self._lock:
            for key, job in self._jobs.items():
                if watcher in job.watchers and not keep(key):
                    job.watchers.remove(watcher)
                    job.quitters.discard(watcher)
                    self._drop_absent_watchers(job)
            self._stop_unwanted()

    def close(self) -> None:
        """Stop all work and wait for it: native code that still runs at exit can crash the interpreter."""
        with self._lock:
            jobs = self._unfinished()
            for job in jobs:
                self._halt(job)
        for job in jobs:
            job.wait(5)

    def _unfinished(self) -> list[BackgroundJob[Any]]:
        return [*self._running, *self._waiting]

    def _enqueue(self, job: BackgroundJob[Any], watcher: str) -> None:
        job.turn = 1 + max([self._turn, *(it.turn for it in self._waiting if watcher in it.watchers)])
        bisect.insort(self._waiting, job, key=lambda it: it.turn)
        self._start_next()
        for abandoned in filter(self._is_abandoned, self._waiting[::-1]):
            if len(self._waiting) > self._most_waiting:
                self._give_up(abandoned)
        if len(self._waiting) > self._most_waiting:
            self._waiting.remove(job)
            job.error = QueueFullError()
            job._done.set()
        if not self._is_watching:
            self._is_watching = True
            threading.Thread(target=self._watch, name="interstage-watch", daemon=True).start()

    def _start_next(self) -> None:
        for job in list(self._waiting):
            if len(self._running) >= self._most_running:
                return
            if not self._is_abandoned(job) and not (job.heavy and any(it.heavy for it in self._running)):
                self._waiting.remove(job)
                self._running.add(job)
                self._turn, job._started = max(self._turn, job.turn), time.monotonic()
                threading.Thread(target=self._run, args=(job,), name="interstage-job", daemon=True).start()

    def _run(self, job: BackgroundJob[Any]) -> None:
        try:
            job._run()
        finally:
            with self._lock:
                self._running.remove(job)
                job._done.set()
                self._start_next()

    def _watch(self) -> None:
        """A closed tab sends no word, so its absence is looked for while there is work."""
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._lock:
                self._stop_unwanted()
                self._make_room()
                self._start_next()
                if not self._unfinished():
                    self._is_watching = False
                    return

    def _stop_unwanted(self) -> None:
        now = time.monotonic()
        for job in self._unfinished():
            waiters = job.watchers - job.quitters
            if any(map(self._is_present, waiters)):
                job.wanted = now
            elif not job.stopped and not waiters:
                self._halt(job)
                if not job.quitters:
                    del self._jobs[job.key]
            elif not job.stopped and now - job.wanted >= self._patience:
                self._give_up(job)

    def _is_abandoned(self, job: BackgroundJob[Any]) -> bool:
        is_awaited = any(map(self._is_present, job.watchers - job.quitters))
        return not is_awaited and time.monotonic() - job.wanted >= self._grace

    def _make_room(self) -> None:
        """Give up an abandoned job for each one that it holds up, the longest abandoned first."""
        staying = sorted((job for job in self._running if not job.stopped), key=lambda job: job.wanted)
        for job in self._waiting:
            if self._is_abandoned(job):
                continue
            in_the_way = [it for it in staying if it.heavy and job.heavy]
            if in_the_way or len(staying) >= self._most_running:
                leaving = next(filter(self._is_abandoned, in_the_way or staying), None)
                if leaving is None:
                    continue
                self._give_up(leaving)
                staying.remove(leaving)
            staying.append(job)

    def _give_up(self, job: BackgroundJob[Any]) -> None:
        """A watcher who returns is a stranger to the job, and so gets a fresh run that keeps what this one found."""
        self._halt(job)
        job.watchers &= job.quitters

    def _drop_absent_watchers(self, job: BackgroundJob[Any]) -> None:
        """The session from before a reload must not keep a job going that its successor has left."""
        job.watchers = set(filter(self._is_present, job.watchers))
        job.quitters &= job.watchers

    def _halt(self, job: BackgroundJob[Any]) -> None:
        job._stop.set()
        if job in self._waiting:
            self._waiting.remove(job)
            job._done.set()
