"""Pages end a search at a small gap, and go on from what they have."""

from dataclasses import replace
from fractions import Fraction

import pytest

import scheduling
from scheduling import Point, Status
from scheduling.dashboard.background import settling
from scheduling.dashboard.views.what_if import sweep_view
from scheduling.files.cases.samples import samples
from scheduling.interstage.what_if.trials import Trial
from tests.dashboard import test_what_if
from tests.dashboard.test_result_pages import figures, visit
from tests.dashboard.test_what_if import button

pytestmark = pytest.mark.usefixtures("compiled")

real_solve = scheduling.solve


def nearly(outcome, gap=Fraction(1, 200)):
    return replace(outcome, status=Status.FEASIBLE, bound=Point(outcome.makespan, outcome.cost * (1 - gap)))


def captions(app):
    return [it.value for it in app.caption]


@pytest.fixture
def solves(monkeypatch):
    """A search reports a gap of 0.5%, and has its proof unless that stops it. This lists what each started from."""
    starts = []

    def solve(case, scenario, *, stop, on_progress, start_from, **_):
        best = real_solve(case, scenario)
        if scenario != "manufacturer-dominates":
            return best
        starts.append([it.cost for it in start_from])
        on_progress(nearly(best))
        return nearly(best) if stop.is_set() else best

    monkeypatch.setattr(scheduling, "solve", solve)
    monkeypatch.setattr(settling, "PROOF_SECONDS", 0)
    return starts


def test_a_page_settles_says_so_and_keeps_searching_on_request(five_orders, solves):
    app = visit("manufacturer_dominates", five_orders)
    assert "Within 1% of the best is close enough, so the search ended there." in captions(app)
    app.selectbox("time_limit").set_value(60).run()
    assert solves == [[]]
    button(app, "Keep searching").click().run()
    assert set(solves[1]) == {31}
    assert any("Proven optimal" in it.value for it in app.markdown)
    assert settling.CLOSE_ENOUGH not in captions(app)


def test_a_changed_term_starts_from_the_case_before_and_settles_again(five_orders, solves):
    app = visit("manufacturer_dominates", five_orders)
    button(app, "Keep searching").click().run()
    app.text_input("interstage_sidebar_express.cost").set_value("8").run()
    assert solves[-1] == [31]
    assert figures(app)[1] != "31"
    assert button(app, "Keep searching")


@pytest.mark.parametrize("cause", ["a quick proof", "kernels that are loading"])
def test_a_page_waits_for(five_orders, solves, monkeypatch, cause):
    if cause == "a quick proof":
        monkeypatch.setattr(settling, "PROOF_SECONDS", 600)
    else:
        monkeypatch.setattr(settling, "is_warming_up", lambda: True)
    assert any("Proven optimal" in it.value for it in visit("manufacturer_dominates", five_orders).markdown)


def test_a_case_that_was_proven_at_once_leaves_the_next_alone(five_orders, solves, monkeypatch):
    monkeypatch.setattr(settling, "PROOF_SECONDS", 600)
    visit("manufacturer_dominates", five_orders).text_input("interstage_sidebar_express.cost").set_value("8").run()
    assert solves == [[], []]


def test_a_gap_that_would_mislead_ends_nothing():
    case = samples("timetable")["heaviest_first"]
    vehicles_open = replace(real_solve(case, "coordinate"), status=Status.FEASIBLE)
    assert (vehicles_open.gap, settling.gap_of(case, vehicles_open)) == (0, None)


def test_a_sweep_settles_and_goes_on_from_its_own_results(five_orders, monkeypatch):
    calls = []

    def sweep(case, term, values, *, gap, start_from, **_):
        calls.append((gap, start_from))
        found = scheduling.sweep(case, term, [12], scenarios=["manufacturer-dominates"])
        results = {name: nearly(it) if gap else it for name, it in found.trials[0].results.items()}
        return replace(found, values=values, trials=tuple(Trial({term: it}, results) for it in values))

    monkeypatch.setattr(sweep_view, "sweep", sweep)
    app = test_what_if.visit(five_orders)
    assert settling.CLOSE_ENOUGH in captions(app)
    button(app, "Keep searching").click().run()
    assert [gap for gap, _ in calls] == [0.01, 0]
    assert any(it.status is Status.FEASIBLE for it in calls[1][1])
    assert settling.CLOSE_ENOUGH not in captions(app)
