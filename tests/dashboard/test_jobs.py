import threading
from functools import partial

import pytest

from scheduling.dashboard.background.jobs import Key, QueueFullError, Task
from scheduling.dashboard.background.registry import Registry
from scheduling.dashboard.background.turns import Pace

KEY = Key("case", "question", 10)
PATIENCE = 30


instant = Task(lambda **_: "answer")


class Endless:
    def __init__(self):
        self.began = threading.Event()

    def __call__(self, *, stop, on_progress):
        on_progress("so far")
        self.began.set()
        stop.wait()
        return "best"


@pytest.fixture
def present():
    return {"ann", "bob"}


@pytest.fixture
def patience():
    return 600


@pytest.fixture
def registry(present, patience):
    limits = {"most_running": 2, "most_waiting": 5, "most_kept": 3}
    registry = Registry(**limits, is_present=present.__contains__, grace=0, patience=patience, pace=Pace(least=600))
    yield registry
    registry.close()


def running(registry, key=KEY, watcher="ann"):
    work = Endless()
    job = registry.get(key, Task(work), watcher)
    assert work.began.wait(PATIENCE)
    return job


def test_a_job_shows_its_best_so_far_and_returns_it_when_stopped(registry):
    job = running(registry)
    assert (job.result, job.done) == ("so far", False)
    registry.stop("ann")
    assert job.wait(PATIENCE)
    assert job.result == "best"


def test_equal_keys_share_a_job_until_the_last_watcher_leaves(registry):
    job = running(registry)
    assert registry.get(KEY, instant, "bob") is job
    registry.release("ann", keep=lambda key: False)
    assert not job.stopped
    registry.release("bob", keep=lambda key: False)
    assert job.wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is not job


@pytest.mark.parametrize("patience", [0])
def test_the_job_of_a_closed_tab_is_stopped(registry, present):
    job = running(registry)
    present.remove("ann")
    assert job.wait(PATIENCE)
    assert job.stopped


def test_an_abandoned_job_runs_on_until_another_needs_its_place(registry, present):
    anns = [running(registry, KEY._replace(limit=limit)) for limit in (1, 2)]
    queued = registry.get(KEY._replace(limit=3), instant, "ann")
    present.remove("ann")
    assert not anns[0].wait(1.2)
    assert not registry.is_crowded

    work = Endless()
    bobs = registry.get(KEY, Task(work), "bob")
    assert registry.place(bobs) in (1, None)
    assert work.began.wait(PATIENCE)
    (ended,) = [job for job in anns if job.stopped]
    assert queued.seconds is None
    assert ended.wait(PATIENCE)

    present.add("ann")
    registry.stop("bob")
    fresh = registry.get(ended.key, instant, "ann")
    assert fresh.wait(PATIENCE)
    assert (queued.result, fresh.result, fresh.earlier) == ("answer", "answer", "best")


def test_abandoned_jobs_neither_fill_the_queue_nor_block_a_heavy_one(registry, present):
    for number in range(6):
        registry.get(Key("study", number, 1), Task(Endless(), heavy=True), "ann")
    present.remove("ann")
    job = registry.get(KEY, Task(instant.work, heavy=True), "bob")
    assert job.wait(PATIENCE)
    assert job.result == "answer"


@pytest.mark.parametrize("leave", [Registry.stop, partial(Registry.release, keep=lambda key: False)])
def test_the_session_from_before_a_reload_does_not_keep_a_job_going(registry, present, leave):
    job = running(registry)
    present.remove("ann")
    assert registry.get(KEY, instant, "bob") is job
    leave(registry, "bob")
    assert job.stopped


def test_a_stopped_job_stays_stopped_only_for_those_who_watched_it(registry):
    job = running(registry)
    registry.stop("ann")
    assert job.wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is job
    fresh = registry.get(KEY, instant, "bob")
    assert fresh.wait(PATIENCE)
    assert (fresh.result, fresh.earlier) == ("answer", "best")


def test_a_failure_is_kept_and_can_be_retried(registry):
    job = registry.get(KEY, Task(lambda **_: 1 / 0), "ann")
    assert job.wait(PATIENCE)
    assert isinstance(job.error, ZeroDivisionError)
    retry = registry.get(KEY, instant, "ann", again=True)
    assert retry.wait(PATIENCE)
    assert (retry.result, retry.error) == ("answer", None)


def test_jobs_wait_for_a_turn_and_can_be_stopped_while_they_wait(registry):
    for limit in (1, 2):
        running(registry, KEY._replace(limit=limit))
    dropped = registry.get(KEY, instant, "bob")
    registry.stop("bob")
    assert (dropped.done, dropped.result) == (True, None)
    waiting = registry.get(KEY, instant, "bob", again=True)
    assert waiting.seconds is None
    registry.stop("ann")
    assert waiting.wait(PATIENCE)
    assert waiting.result == "answer"


def test_visitors_take_turns_and_a_full_queue_refuses(registry):
    anns = [registry.get(Key("a", number, 1), Task(Endless()), "ann") for number in range(5)]
    bobs = [registry.get(Key("b", number, 1), Task(Endless()), "bob") for number in range(3)]
    assert [registry.place(job) for job in anns] == [None, None, 3, 4, 5]
    assert [registry.place(job) for job in bobs] == [1, 2, None]
    assert isinstance(bobs[2].error, QueueFullError)
    registry.release("ann", keep=lambda key: key.question > 1)
    assert anns[0].wait(PATIENCE)
    assert anns[1].wait(PATIENCE)
    assert [job.seconds is not None for job in (anns[2], bobs[0], anns[3], bobs[1])] == [True, True, False, False]


def test_one_visitors_stop_does_not_end_a_shared_job_for_another(registry):
    job = running(registry)
    registry.get(KEY, instant, "bob")
    registry.stop("ann")
    seen = registry.get(KEY, instant, "ann")
    assert (seen.done, seen.stopped, seen.result) == (True, True, "so far")
    assert not registry.get(KEY, instant, "bob").stopped
    assert registry.get(KEY, instant, "ann", again=True) is job
    registry.stop("ann")
    registry.release("bob", keep=lambda key: False)
    assert job.wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is job


def test_a_second_heavy_job_waits_and_lets_light_ones_pass(registry):
    _, second = (registry.get(Key("study", it, 1), Task(Endless(), heavy=True), it) for it in ("ann", "bob"))
    assert registry.get(KEY, instant, "bob").wait(PATIENCE)
    assert registry.place(second) == 1


def test_old_answers_are_forgotten_but_running_jobs_never(registry):
    job = running(registry)
    for limit in range(20, 30):
        assert registry.get(Key("case", limit, limit), instant, "ann").wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is job
    assert sorted(job.key.limit for job in registry.watched_by("ann")) == [10, 27, 28, 29]
