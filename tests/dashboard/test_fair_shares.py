"""One visitor must not hurt the others."""

import threading
import time

import pytest

import scheduling
from scheduling.dashboard.background import allowance, searches
from scheduling.dashboard.background.jobs import BackgroundJob, Key, QueueFullError, Task
from scheduling.dashboard.background.registry import Registry
from scheduling.dashboard.background.turns import Claim, Owner, Pace, in_order, who_gives_way
from scheduling.dashboard.views import replay
from scheduling.dashboard.views.interstage import no_plan
from scheduling.dashboard.views.study import rerun
from scheduling.dashboard.views.what_if import sweep_view
from scheduling.teaching import exercises
from tests.dashboard import test_what_if
from tests.dashboard.test_jobs import PATIENCE, Endless, instant
from tests.dashboard.test_result_pages import visit
from tests.dashboard.test_savings_page import text

pytestmark = pytest.mark.usefixtures("compiled")

AT_ONCE = Pace(least=0, turn=600)


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def make(monkeypatch):
    """The registry that pages use too, and that is closed after the test."""

    def make(pace=AT_ONCE, **limits):
        monkeypatch.setattr(searches, "registry", Registry(pace=pace, **limits))
        return searches.registry

    return make


def endless(registry, tab, count, **options):
    return [registry.get(Key(tab, number, 600), Task(Endless(), **options), tab) for number in range(count)]


def places(registry, jobs):
    """How many run, once all that gave way have returned."""
    until(lambda: not registry._leaving)
    return sum(not job.done and registry.place(job) is None for job in jobs)


def test_a_visitor_alone_gets_every_place_and_shares_them_with_a_second(make):
    registry = make()
    first = endless(registry, "first", 6)
    assert (places(registry, first), [job.pauses for job in first]) == (4, [0] * 6)
    second = endless(registry, "second", 6)
    assert (places(registry, first), places(registry, second)) == (2, 2)
    assert not any(job.stopped or job.done for job in first)
    registry.stop("second")
    until(lambda: places(registry, first) == 4)


def test_the_tabs_of_one_browser_divide_one_share(make):
    registry = make()
    for tab in "abcd":
        registry.introduce(Owner(tab, "one browser", "192.0.2.1"))
    tabs = [endless(registry, tab, 4) for tab in "abcd"]
    assert [places(registry, jobs) for jobs in tabs] == [1, 1, 1, 1]
    registry.introduce(Owner("classmate", "another browser", "192.0.2.1"))
    assert places(registry, endless(registry, "classmate", 4)) == 2


@pytest.mark.parametrize("heavy", [False, True])
def test_work_that_gives_way_keeps_its_best_and_carries_on_by_itself(make, heavy):
    registry, resumed = make(most_running=4 if heavy else 1), []

    def resume(found, spent):
        resumed.append((found, spent > 0))
        return lambda *, stop, on_progress: (stop.wait(), "worse than best")[1]

    job = registry.get(Key("long", 0, 600), Task(Endless(), resume, rank=len, heavy=heavy), "first")
    for number in (1, 2):
        assert registry.get(Key("quick", number, 1), Task(instant.work, heavy=heavy), "second").wait(PATIENCE)
        until(lambda number=number: len(resumed) == number)
    assert resumed == [("best", True)] * 2
    assert (job.done, job.stopped, job.best) == (False, False, "best")


def test_a_newcomer_does_not_wait_for_a_solver_that_is_slow_to_stop(make):
    registry, free = make(most_running=1), threading.Event()
    slow = registry.get(Key("slow", 0, 600), Task(lambda **_: free.wait()), "first")
    assert registry.get(Key("quick", 0, 1), instant, "second").wait(PATIENCE)
    registry.stop("first")
    free.set()
    assert slow.wait(PATIENCE)
    assert (slow.stopped, slow.pauses) == (True, 0)


def test_a_newcomer_who_wants_a_job_from_deep_in_the_queue_gets_it(make):
    registry = make()
    last = endless(registry, "first", 20)[-1]
    assert registry.get(last.key, instant, "second") is last
    until(lambda: last.seconds is not None)


def test_an_urgent_job_goes_before_its_owners_others_only(make):
    registry = make(most_running=2)
    own, other = endless(registry, "own", 3), endless(registry, "other", 1)
    until(lambda: places(registry, own) == 1)
    before = sum(job.pauses for job in own)
    assert registry.get(Key("quick", 0, 1), Task(instant.work, urgent=True), "own").wait(PATIENCE)
    until(lambda: sum(job.pauses for job in own) == before + 1)
    assert other[0].pauses == 0


def test_more_visitors_than_places_take_turns(make):
    registry = make(Pace(least=0.01, turn=0.01), most_running=1)
    jobs = endless(registry, "first", 1) + endless(registry, "second", 1)
    until(lambda: all(job.pauses for job in jobs))


def claim(browser, seconds, pauses=0, address=""):
    job = BackgroundJob(Key(browser, 0, 600), instant)
    job.pauses = pauses
    return Claim(job, Owner(browser, browser, address), seconds)


@pytest.mark.parametrize(
    ("waited", "pauses", "has_run", "gives_way"),
    [
        (0, 0, 1, False),
        (0, 0, 3, True),
        (1, 1, 500, False),
        (11, 1, 500, True),
        (11, 1, 9, False),
        (11, 2, 500, False),
        (81, 30, 500, True),
    ],
)
def test_a_new_job_is_due_at_once_and_others_after_ever_longer_turns(waited, pauses, has_run, gives_way):
    running = [claim("first", has_run)]
    assert bool(who_gives_way(claim("second", waited, pauses), running, Pace())) is gives_way


def test_a_newcomer_passes_a_crowd_from_one_address_and_whoever_was_just_served():
    crowd = [claim(str(number), 50, address="192.0.2.1") for number in range(9)]
    served, newcomer = claim("served", 50, address="192.0.2.2"), claim("new", 0, address="192.0.2.3")
    assert in_order([*crowd[1:], served, newcomer], crowd[:1], {"served": 7})[:2] == [newcomer, served]


@pytest.mark.parametrize("browsers", [1, 40])
def test_one_visitor_cannot_fill_the_queue(make, browsers):
    registry, greedy = make(Pace(least=600), most_running=1, most_waiting=20), []
    for number in range(40):
        registry.introduce(Owner(f"tab {number}", str(number % browsers), "192.0.2.1"))
        greedy += endless(registry, f"tab {number}", 1)
    registry.introduce(Owner("new", "new", "192.0.2.1" if browsers == 1 else "192.0.2.2"))
    assert [job.error for job in endless(registry, "new", 4)] == [None] * 4
    assert sum(isinstance(job.error, QueueFullError) for job in greedy) == 40 - 1 - 16


def test_results_that_someone_looks_at_outlast_anothers_flood(make):
    present = {"reader", "gone", "greedy"}
    registry = make(most_kept=16, is_present=present.__contains__, patience=0)
    for key, tab in ((Key("a", 0, 2), "reader"), (Key("a", 0, 5), "reader"), (Key("b", 0, 2), "gone")):
        assert registry.get(key, instant, tab).wait(PATIENCE)
    registry.release("reader", keep=lambda key: key.limit == 5)
    present.remove("gone")
    for number in range(60):
        assert registry.get(Key("flood", number, 1), instant, "greedy").wait(PATIENCE)
    assert (len(registry.about("a", 0)), len(registry.about("b", 0))) == (2, 0)
    assert len(registry.watched_by("greedy")) <= 17


def test_a_solve_goes_on_from_its_plan_with_the_time_that_is_left(make, five_orders, monkeypatch):
    registry, calls, real = make(most_running=1), [], scheduling.solve

    def solve(case, scenario, *, time_limit, stop, start_from, **_):
        if scenario != "manufacturer-dominates":
            return real(case, scenario)
        calls.append((time_limit, len(start_from)))
        if len(calls) == 1:
            registry.get(Key("quick", 0, 1), instant, "newcomer")
            stop.wait()
        return real(case, scenario, time_limit=0 if len(calls) == 1 else 60)

    app = visit("manufacturer_dominates", five_orders)
    monkeypatch.setattr(scheduling, "solve", solve)
    monkeypatch.setattr(searches.settling, "came_at_once", lambda _: False)
    app.text_input("interstage_sidebar_express.cost").set_value("8").run()
    assert "Proven optimal" in text(app)
    assert calls[0] == (10, 1)
    assert (calls[1][0] < 10, calls[1][1]) == (True, 2)


def test_a_sweep_goes_on_from_its_own_results(make, five_orders, monkeypatch):
    registry, starts, found = make(most_running=1), [], []

    def sweep(case, term, values, *, start_from, **_):
        starts.append(start_from)
        found.append(scheduling.sweep(case, term, values[:2], scenarios=["manufacturer-dominates"]))
        if len(starts) == 1:
            registry.get(Key("quick", 0, 1), instant, "newcomer").wait(PATIENCE)
        return found[-1]

    monkeypatch.setattr(sweep_view, "sweep", sweep)
    test_what_if.visit(five_orders)
    assert starts[1][0] is found[0].trials[0].results["manufacturer-dominates"]


def test_a_study_goes_on_from_its_own_rows(make, five_orders, monkeypatch):
    registry, known, real = make(), [], rerun.run_study

    def run_study(design, *, earlier, stop, on_progress):
        def report(rows):
            if len(rows) == 3 and not earlier:
                registry.get(Key("study", 0, 1), Task(instant.work, heavy=True), "newcomer")

        known.append(len(earlier))
        return real(design, earlier=earlier, stop=stop, on_progress=report)

    monkeypatch.setattr(rerun, "run_study", run_study)
    app = visit("study", five_orders)
    app.pills(key="study_sizes").set_value([5])
    app.pills(key="study_promise").set_value(["tight"])
    job = app.button("study_submit").click().run().session_state["study_run"]
    assert job.wait(PATIENCE)
    assert (known, len(job.result), job.stopped) == ([0, 3], 36, False)


@pytest.fixture
def full(make, monkeypatch):
    """A server whose only place stays taken until its holder stops."""
    monkeypatch.setattr(searches, "_GRACE_SECONDS", 0)
    registry = make(Pace(least=600), most_running=1)
    endless(registry, "holder", 1)
    return registry


def test_exercises_wait_in_the_queue(five_orders, full):
    app = visit("teacher", five_orders)
    app.text_input("teacher_count").set_value("2")
    app.button("teacher_make").click().run()
    assert "number 1 in the queue" in app.get("progress")[0].proto.text
    app.button("stop").click().run()
    assert "Stopped after 0 of 2" in text(app)
    app.button("teacher_make").click().run()
    full.stop("holder")
    until(lambda: all(job.done for job in full.watched_by("test session id")))
    assert len(app.run().dataframe[0].value) == 2


def test_exercises_that_give_way_are_each_made_once(make, five_orders, monkeypatch):
    registry, made, real = make(most_running=1), [], exercises.make_exercises

    def interrupted(*arguments):
        for exercise in real(*arguments):
            made.append(exercise.student)
            registry.get(Key("quick", len(made), 1), instant, "newcomer").wait(PATIENCE)
            yield exercise

    monkeypatch.setattr(exercises, "make_exercises", interrupted)
    app = visit("teacher", five_orders)
    app.text_area("teacher_names").set_value("A\nB")
    app.button("teacher_make").click().run()
    assert list(app.dataframe[0].value["Student"]) == made == ["A", "B"]
    assert max(job.pauses for job in registry.watched_by("test session id")) == 2


def test_the_search_for_a_cure_is_a_job_like_the_others(five_orders, monkeypatch):
    threads = []
    monkeypatch.setattr(no_plan, "_cure", lambda *_: threads.append(threading.current_thread().name))
    visit("manufacturer_dominates", five_orders.replace(responsiveness=1))
    assert set(threads) == {"interstage-job"}


def test_a_session_keeps_its_own_replays(five_orders, monkeypatch):
    reader = visit("replay", five_orders)
    other = visit("replay", five_orders)
    for seed in range(2, 12):
        other.text_input("replay_seed").set_value(str(seed)).run()
    monkeypatch.setattr(replay.Delays, "replay", lambda *_: 1 / 0)
    assert not reader.run().exception


def test_a_visitor_has_three_files_made_at_once(monkeypatch):
    def download(browser, make):
        monkeypatch.setattr(allowance, "owner", lambda: Owner("tab", browser))
        return allowance.rationed(make)

    def within(browsers):
        return download(browsers[0], lambda: within(browsers[1:]))() if browsers else b"file"

    with pytest.raises(allowance.TooManyDownloadsError):
        within("aaaa")
    assert within("aaab") == b"file"
