"""Long work in background threads, shared by all sessions of the process. Nothing here knows what is computed."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

Result = TypeVar("Result")
Result_co = TypeVar("Result_co", covariant=True)

_log = logging.getLogger(__name__)


class Work(Protocol[Result_co]):
    """A function that reports its best result so far to `on_progress`, and returns soon after `stop` is set."""

    def __call__(self, *, stop: threading.Event, on_progress: Callable[[Result_co], None]) -> Result_co: ...


class Key(NamedTuple):
    """Jobs with equal keys are one job."""

    case: Hashable
    question: Hashable
    limit: float


class Job(Generic[Result]):
    """One run of some work. `result` is the latest report while it runs, and the answer once it is `done`."""

    def __init__(self, key: Key, work: Work[Result], turns: threading.Semaphore, earlier: Result | None) -> None:
        self.key = key
        self.result: Result | None = None
        self.earlier = earlier  # What the run that this one replaces had found.
        self.error: Exception | None = None
        self.watchers: set[str] = set()
        self.created = self.reported = time.monotonic()
        self._started: float | None = None
        self._stop, self._done = threading.Event(), threading.Event()
        threading.Thread(target=self._run, args=(work, turns), name="interstage-job", daemon=True).start()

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

    def stop(self) -> None:
        if not self.done:
            self._stop.set()

    def wait(self, seconds: float) -> bool:
        return self._done.wait(max(seconds, 0))

    def _run(self, work: Work[Result], turns: threading.Semaphore) -> None:
        while not turns.acquire(timeout=0.05):
            if self.stopped:
                self._done.set()
                return
        try:
            self._started = time.monotonic()
            self.result = work(stop=self._stop, on_progress=self._report)
        except Exception as error:
            _log.exception("The job for %s failed", self.key.question)
            self.error = error
        finally:
            turns.release()
            self._done.set()

    def _report(self, result: Result) -> None:
        self.result, self.reported = result, time.monotonic()


class Registry:
    """Runs `most_running` jobs at a time, and remembers the `most_kept` last used after they end.

    A watcher is a session's id. A running job is stopped and forgotten when none of its watchers `is_present`.
    """

    def __init__(
        self, *, most_running: int = 4, most_kept: int = 64, is_present: Callable[[str], bool] = lambda _: True
    ) -> None:
        self._jobs: dict[Key, Job[Any]] = {}  # The least recently used comes first.
        self._lock = threading.Lock()
        self._turns = threading.Semaphore(most_running)
        self._most_kept, self._is_present = most_kept, is_present

    def get(self, key: Key, work: Work[Result], watcher: str, *, again: bool = False) -> Job[Result]:
        """The job for `key`, started if need be.

        A job that was stopped or failed stays so for those who watched it, until they ask `again`. Anyone else gets a
        fresh run.
        """
        with self._lock:
            job = self._jobs.pop(key, None)
            if job is None:
                job = Job(key, work, self._turns, None)
            elif (again and job.done) or ((job.stopped or job.error) and (again or watcher not in job.watchers)):
                old, job = job, Job(key, work, self._turns, job.earlier if job.result is None else job.result)
                job.watchers = old.watchers
            job.watchers.add(watcher)
            self._jobs[key] = job
            ended = [other for other, it in self._jobs.items() if it.done]
            for other in ended[: -self._most_kept]:
                del self._jobs[other]
            return job

    def about(self, case: Hashable, question: Hashable) -> list[Job[Any]]:
        """The known jobs for a question, whatever their limit."""
        with self._lock:
            return [job for key, job in self._jobs.items() if key.question == question and key.case == case]

    def release(self, watcher: str, *, keep: Callable[[Key], bool]) -> None:
        """Take `watcher` off all jobs but those to `keep`, and stop what nobody waits for any more."""
        with self._lock:
            for key, job in list(self._jobs.items()):
                if watcher in job.watchers and not keep(key):
                    job.watchers.remove(watcher)
                if not job.done and not any(map(self._is_present, job.watchers)):
                    job.stop()
                    del self._jobs[key]

    def watched_by(self, watcher: str) -> list[Job[Any]]:
        with self._lock:
            return [job for job in self._jobs.values() if watcher in job.watchers]

    def close(self) -> None:
        """Stop all work and wait for it: native code that still runs at exit can crash the interpreter."""
        with self._lock:
            jobs = list(self._jobs.values())
        for job in jobs:
            job.stop()
        for job in jobs:
            job.wait(5)
