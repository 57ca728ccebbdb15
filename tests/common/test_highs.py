"""On Windows, a thread that ends while it has a HiGHS scheduler can deadlock."""

import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from scheduling import solve
from scheduling.common.control import Control
from scheduling.common.highs import Program
from scheduling.files.cases.samples import samples

AT_ONCE = 4


@pytest.fixture
def calls(monkeypatch):
    """What each thread asked of HiGHS, in order."""
    calls = {}
    run, reset = highspy.Highs.run, highspy.Highs.resetThreadScheduler

    def noting(name, function):
        def noted(*arguments):
            calls.setdefault(threading.current_thread(), []).append(name)
            return function(*arguments)

        return noted

    monkeypatch.setattr(highspy.Highs, "run", noting("run", run))
    monkeypatch.setattr(highspy.Highs, "resetThreadScheduler", staticmethod(noting("reset", reset)))
    return calls


def least_whole_number_from(low):
    program = Program()
    number = program.columns(1, whole=True)
    program.row(low, None, (number, 1))
    with Control(60) as control:
        return program.minimize(control, (number, 1)).floor


def test_solves_at_once_each_reset_the_scheduler_of_their_own_thread(calls, monkeypatch):
    all_started, run = threading.Barrier(AT_ONCE, timeout=30), highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda solver: (all_started.wait(), run(solver)))
    with ThreadPoolExecutor(AT_ONCE) as pool:
        assert list(pool.map(least_whole_number_from, [0.5, 1.5, 2.5, 3.5])) == [1, 2, 3, 4]
    assert list(calls.values()) == [["run", "reset"]] * AT_ONCE


def test_a_relaxation_leaves_no_scheduler_on_the_thread_of_its_search(calls):
    solve(samples("timetable")["heaviest_first"], "coordinate")
    assert calls[threading.current_thread()][-2:] == ["run", "reset"]
