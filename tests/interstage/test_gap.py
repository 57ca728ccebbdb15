import threading

import pytest

from scheduling import InvalidInputError, solve
from scheduling.common.control import Control, GapStop
from scheduling.interstage.solvers.offer.search import OfferSearch
from tests.interstage.seeded_cases import proportional, seeded_case, uniform

pytestmark = pytest.mark.usefixtures("compiled")


def test_a_search_ends_at_the_gap_and_leaves_the_callers_stop_alone():
    """Left alone, this search would go on reporting until its limit."""
    case, stop, reports = seeded_case(proportional, "one travel time", 60), threading.Event(), []
    result = solve(case, "coordinate", time_limit=60, gap=0.05, stop=stop, on_progress=reports.append)
    assert (result.status, stop.is_set()) == ("feasible", False)
    assert 0 < result.gap <= 0.05
    assert sum(report.gap <= 0.05 for report in reports) < 5


def test_the_callers_stop_still_ends_it():
    stop = threading.Event()
    case = seeded_case(proportional, "one travel time", 60)
    assert solve(case, "coordinate", time_limit=60, gap=1e-9, stop=stop, on_progress=lambda _: stop.set()).gap > 0.05


@pytest.mark.parametrize("gap", [-0.1, 1, float("nan")])
def test_a_gap_is_a_share(five_orders, gap):
    with pytest.raises(InvalidInputError, match="expected a share"):
        solve(five_orders, "coordinate", gap=gap)


def test_a_gap_waits_until_the_time_is_ripe_and_counts_only_the_latest_report():
    ripe = threading.Event()
    stop = GapStop(None, 0.01, ripe.is_set)
    stop.note(0.01)
    assert not stop.is_set()
    stop.note(0.02)
    ripe.set()
    assert not stop.wait(0)
    stop.note(0.005)
    assert stop.wait()


def test_a_part_that_is_close_enough_does_not_end_the_whole():
    control = Control(600, GapStop(None, 0.01))
    part = control.part(0.5)
    part.note_gap(0.01)
    assert (part.stopped, control.stopped) == (True, False)


def test_the_offer_ends_at_the_gap_and_leaves_the_time_to_its_answer(monkeypatch):
    """The offer's own plan is far from the makespan's floor, so only the cost's gap can end the first move."""
    causes = []

    def run(search):
        search.try_sequence(search._instance.johnson)
        search.floor = search.offers[0].cost - 1
        search.try_sequence(search._instance.johnson)
        causes.append(search._control.stopped)

    monkeypatch.setattr(OfferSearch, "run", run)
    result = solve(seeded_case(uniform, "one travel time", 30), "3pl-dominates", time_limit=60, gap=0.03)
    assert causes == [True]
    assert result.gap <= 0.03
