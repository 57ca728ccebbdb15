import threading

import pytest

from scheduling.dashboard.jobs import Key, Registry

KEY = Key("case", "question", 10)
PATIENCE = 30


def instant(*, stop, on_progress):
    return "answer"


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
def registry(present):
    registry = Registry(most_running=2, most_kept=3, is_present=present.__contains__)
    yield registry
    registry.close()


def running(registry, key=KEY, watcher="ann"):
    work = Endless()
    job = registry.get(key, work, watcher)
    assert work.began.wait(PATIENCE)
    return job


def test_a_job_shows_its_best_so_far_and_returns_it_when_stopped(registry):
    job = running(registry)
    assert (job.result, job.done) == ("so far", False)
    job.stop()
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


def test_the_job_of_a_closed_tab_is_stopped(registry, present):
    job = running(registry)
    present.remove("ann")
    registry.release("bob", keep=lambda key: True)
    assert job.stopped


def test_a_stopped_job_stays_stopped_only_for_those_who_watched_it(registry):
    job = running(registry)
    job.stop()
    assert job.wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is job
    fresh = registry.get(KEY, instant, "bob")
    assert fresh.wait(PATIENCE)
    assert (fresh.result, fresh.earlier) == ("answer", "best")


def test_a_failure_is_kept_and_can_be_retried(registry):
    job = registry.get(KEY, lambda **_: 1 / 0, "ann")
    assert job.wait(PATIENCE)
    assert isinstance(job.error, ZeroDivisionError)
    retry = registry.get(KEY, instant, "ann", again=True)
    assert retry.wait(PATIENCE)
    assert (retry.result, retry.error) == ("answer", None)


def test_jobs_wait_for_a_turn_and_can_be_stopped_while_they_wait(registry):
    first, _ = (running(registry, KEY._replace(limit=limit)) for limit in (1, 2))
    dropped, waiting = (registry.get(KEY._replace(limit=limit), instant, "ann") for limit in (3, 4))
    dropped.stop()
    assert dropped.wait(PATIENCE)
    assert (dropped.result, waiting.seconds) == (None, None)
    first.stop()
    assert waiting.wait(PATIENCE)
    assert waiting.result == "answer"


def test_old_answers_are_forgotten_but_running_jobs_never(registry):
    job = running(registry)
    for limit in range(20, 30):
        assert registry.get(KEY._replace(limit=limit), instant, "ann").wait(PATIENCE)
    assert registry.get(KEY, instant, "ann") is job
    assert sorted(job.key.limit for job in registry.about("case", "question")) == [10, 27, 28, 29]
