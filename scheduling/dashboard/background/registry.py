"""The background jobs of the process, shared by all sessions."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any

from scheduling.dashboard.background import turns
from scheduling.dashboard.background.jobs import BackgroundJob, Found, Key, Task
from scheduling.dashboard.background.turns import Claim, Owner, Pace

_WATCH_SECONDS = 0.5
_KEPT_FOR_EACH = 32  # More than any page shows.


class Registry:
    """Runs `most_running` jobs at a time, queues `most_waiting`, and remembers the `most_kept` last used that ended.

    A watcher is a session's id. Watchers share the places as `turns` says. The last results that each one watches are
    kept whatever the others ask for.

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
        pace: Pace | None = None,
    ) -> None:
        self._jobs: dict[Key, BackgroundJob[Any]] = {}  # The least recently used comes first.
        self._waiting: list[BackgroundJob[Any]] = []
        self._running: dict[BackgroundJob[Any], str] = {}  # With the watcher whose turn it took.
        self._leaving: set[BackgroundJob[Any]] = set()  # They have lost their place, and have yet to return.
        self._owners: dict[str, Owner] = {}
        self._missed: dict[str, float] = {}  # When a watcher was first found absent.
        self._served: dict[str, float] = {}
        self._lock = threading.Lock()
        self._is_watching = False
        self._most_running, self._most_waiting, self._most_kept = most_running, most_waiting, most_kept
        self._is_present, self._grace, self._patience, self._pace = is_present, grace, patience, pace or Pace()

    def introduce(self, owner: Owner) -> None:
        """Say whose tab a watcher is. Otherwise it counts as a visitor of its own."""
        with self._lock:
            if owner.tab not in self._owners:
                self._forget_the_gone()
            self._owners[owner.tab] = owner

    def get(self, key: Key, task: Task[Found], watcher: str, *, again: bool = False) -> BackgroundJob[Found]:
        """The job for `key`, queued if need be.

        A job that was stopped or failed stays so for those who watched it, until they ask `again`. Anyone else gets a
        fresh run.
        """
        with self._lock:
            self._owners.setdefault(watcher, Owner(watcher, watcher))
            job = old = self._jobs.pop(key, None)
            if old and (
                (again and old.done) or ((old.stopped or old.error) and (again or watcher not in old.watchers))
            ):
                job = BackgroundJob(key, task, old.best)
                job.watchers, job.quitters = set(old.watchers), set(old.quitters)
            job = job or BackgroundJob(key, task)
            self._jobs[key] = job
            if again:
                job.quitters.discard(watcher)
            job.watchers.add(watcher)
            if job is not old:
                self._enqueue(job)
            return job.as_stopped() if watcher in job.quitters and not (job.done or job.stopped) else job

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
            queue = self._queue() if job in self._waiting else []
            return next((place for place, claim in enumerate(queue, 1) if claim.job is job), None)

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
        return [*self._running, *self._leaving, *self._waiting]

    def _enqueue(self, job: BackgroundJob[Any]) -> None:
        self._waiting.append(job)
        self._fill_places()
        for abandoned in filter(self._is_abandoned, self._waiting[::-1]):
            if len(self._waiting) > self._most_waiting:
                self._give_up(abandoned)
        if len(self._waiting) > self._most_waiting and (refused := turns.who_is_refused(self._claims(self._waiting))):
            self._waiting.remove(refused.job)
            refused.job.refuse()
            self._forget_old_results()
        if not self._is_watching:
            self._is_watching = True
            threading.Thread(target=self._watch, name="interstage-watch", daemon=True).start()

    def _claims(self, jobs: list[BackgroundJob[Any]]) -> list[Claim]:
        """A job that several wait for counts against the one whose turn it took, or else the one who holds least."""
        now, held = time.monotonic(), Counter(self._owner(it).browser for it in self._running.values())

        def owner(job: BackgroundJob[Any]) -> Owner:
            waiters = job.watchers - job.quitters
            if job in self._running and (self._running[job] in waiters or not waiters):
                return self._owner(self._running[job])
            owners = map(self._owner, waiters or [""])
            return min(owners, key=lambda it: (not self._is_present(it.tab), held[it.browser], it))

        return [Claim(job, owner(job), now - job.since) for job in jobs]

    def _owner(self, watcher: str) -> Owner:
        return self._owners.get(watcher) or Owner(watcher, watcher)

    def _queue(self) -> list[Claim]:
        waiting = [job for job in self._waiting if not self._is_abandoned(job)]
        return turns.in_order(self._claims(waiting), self._claims([*self._running]), self._served)

    def _fill_places(self) -> None:
        while claim := next(filter(self._make_room, self._queue()), None):
            self._waiting.remove(claim.job)
            self._running[claim.job], self._served[claim.owner.browser] = claim.owner.tab, time.monotonic()
            claim.job.begin()
            threading.Thread(target=self._run, args=(claim.job,), name="interstage-job", daemon=True).start()

    def _make_room(self, claim: Claim) -> bool:
        """Whether the job can start. It does not wait for one that leaves, since some solvers are slow to stop."""
        heavy = [job for job in self._running if job.task.heavy and claim.job.task.heavy]
        if not heavy and len(self._running) < self._most_running:
            return True
        if len(self._leaving) >= self._most_running:
            return False
        in_the_way = heavy or [*self._running]
        if unwanted := [job for job in in_the_way if job.stopped or self._is_abandoned(job)]:
            leaving = min(unwanted, key=lambda job: (not job.stopped, job.wanted))
            if not leaving.stopped:
                self._give_up(leaving)
        elif other := turns.who_gives_way(claim, self._claims(in_the_way), self._pace):
            leaving = other.job
            leaving.give_way()
        else:
            return False
        del self._running[leaving]
        self._leaving.add(leaving)
        return True

    def _run(self, job: BackgroundJob[Any]) -> None:
        try:
            job.run()
        finally:
            with self._lock:
                self._running.pop(job, None)
                self._leaving.discard(job)
                job.end_turn()
                if not job.done:
                    self._waiting.append(job)
                self._forget_old_results()
                self._fill_places()

    def _watch(self) -> None:
        """A closed tab sends no word and a turn ends unseen, so both are looked for while there is work."""
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._lock:
                self._stop_unwanted()
                self._fill_places()
                if not self._unfinished():
                    self._is_watching = False
                    self._served.clear()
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

    def _give_up(self, job: BackgroundJob[Any]) -> None:
        """A watcher who returns is a stranger to the job, and so gets a fresh run that keeps what this one found."""
        self._halt(job)
        job.watchers &= job.quitters

    def _drop_absent_watchers(self, job: BackgroundJob[Any]) -> None:
        """The session from before a reload must not keep a job going that its successor has left."""
        job.watchers = set(filter(self._is_present, job.watchers))
        job.quitters &= job.watchers

    def _halt(self, job: BackgroundJob[Any]) -> None:
        job.halt()
        if job in self._waiting:
            self._waiting.remove(job)

    def _forget_old_results(self) -> None:
        ended = [job for job in self._jobs.values() if job.done]
        if len(ended) <= self._most_kept:
            return
        self._forget_the_gone()
        counts, in_use = Counter[str](), set()
        for job in reversed(ended):
            counts.update(watchers := [it for it in job.watchers if it in self._owners])
            if any(counts[it] <= min(_KEPT_FOR_EACH, self._most_kept) for it in watchers):
                in_use.add(job)
        # A page shows the best of the runs under all time limits.
        shown = [job.key[:2] for job in in_use]
        for job in ended[: -self._most_kept]:
            if job not in in_use and job.key[:2] not in shown:
                del self._jobs[job.key]

    def _forget_the_gone(self) -> None:
        now = time.monotonic()
        self._missed = {it: self._missed.get(it, now) for it in self._owners if not self._is_present(it)}
        for watcher, since in self._missed.items():
            if now - since >= self._patience:
                del self._owners[watcher]
