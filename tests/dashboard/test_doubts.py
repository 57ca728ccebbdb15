"""No status or sentence seems to contradict the figure beside it."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import scheduling
from scheduling import Point, Scenario, Status
from scheduling.interstage.deal.picks import against
from scheduling.wording import doubts, findings
from scheduling.wording.status import picks_proof
from tests.dashboard.test_result_pages import shown, visit

pytestmark = pytest.mark.usefixtures("compiled")

real_solve = scheduling.solve


@pytest.fixture
def solved(five_orders):
    return {scenario: real_solve(five_orders, scenario) for scenario in Scenario}


def leave_open(monkeypatch, open_scenario, **changes):
    def solve(case, scenario, **_):
        result = real_solve(case, scenario)
        return replace(result, status=Status.FEASIBLE, **changes) if scenario == open_scenario else result

    monkeypatch.setattr(scheduling, "solve", solve)


def small_print(app):
    return " ".join(shown(it.value) for it in app.main.caption)


def badges(app):
    return [it.value.rpartition(": ")[2].rstrip("]") for it in app.main.markdown if "-badge[" in it.value]


def test_a_promise_is_judged_by_the_plan(five_orders, solved):
    notes = [findings.promise_note(five_orders, solved[it].plan) for it in list(Scenario)[:3]]
    assert notes == ["promise of 12 kept", "promise of 12 kept", "promise of 12 waived"]
    assert shown(visit("provider_dominates", five_orders).metric[3].delta) == "promise of 12 kept"


def test_no_promise_is_traded_where_none_was_made(five_orders):
    case = five_orders.replace(responsiveness=None)
    before, after = (real_solve(case, it) for it in ("manufacturer-dominates", "3pl-negotiates"))
    assert findings.outcome_finding(case, after, before).startswith("With no delivery promise to trade")
    assert "promise" not in findings.outcome_finding(case, after)


def test_a_dear_offer_is_explained_under_the_cards(five_orders, solved):
    assert doubts.dominance_notes(five_orders, solved.values()) == ""
    case = five_orders.replace(responsiveness=9)
    assert "its offer must keep the delivery promise of 9 time units, which that plan waives." in small_print(
        visit("overview", case)
    )


def test_the_promise_is_not_blamed_where_the_cheaper_plan_keeps_it(five_orders, solved):
    benchmark, outcome = solved[Scenario.MANUFACTURER_DOMINATES], solved[Scenario.PROVIDER_DOMINATES]
    poor = replace(outcome, status=Status.FEASIBLE, offer=replace(outcome.offer, cost=35))
    assert doubts.dominance_notes(five_orders, [benchmark, poor]) == (
        "“3PL dominates” costs 4 more than “Manufacturer dominates”: the 3PL pays for its whole offer, used or not; "
        "a longer search may find a cheaper offer."
    )


def test_a_price_of_dominance_says_what_it_compares(five_orders, solved):
    picks = solved[Scenario.COORDINATE].mechanism2
    assert doubts.price_of_dominance(five_orders, picks).endswith("1 time unit later, or the 3PL pays 7 more.")
    agreed = replace(picks, manufacturer_first=picks.provider_first)
    assert doubts.price_of_dominance(five_orders, agreed).endswith("0%, although that plan beats the benchmark.")
    no_gain = replace(agreed, benchmark=Point(38, 24))
    assert doubts.price_of_dominance(five_orders, no_gain).endswith("so it is 0%.")


def test_the_picks_have_their_own_gap(five_orders, solved):
    lower = (Point(20, 40), Point(36, 31), Point(38, 24), Point(43, 20))
    open_front = replace(solved[Scenario.COORDINATE], status=Status.FEASIBLE, lower_front=lower)
    result = against(open_front, solved[Scenario.MANUFACTURER_DOMINATES])
    assert result.gap > 0.4
    assert picks_proof(five_orders, result, Status.OPTIMAL).label == "Within 2.8% of the best"  # 37 against 36.
    assert picks_proof(five_orders, result, Status.FEASIBLE).label == "Benchmark not proven"


def test_proven_picks_are_called_so_while_the_front_is_open(five_orders, solved, monkeypatch):
    lower = (Point(20, 40), *solved[Scenario.COORDINATE].lower_front)
    leave_open(monkeypatch, "coordinate", lower_front=lower)
    app = visit("overview", five_orders)
    assert badges(app) == ["Proven optimal"] * 4
    assert "Not yet proven: the full range of joint plans." in small_print(app)
    picks, front = badges(visit("coordinate", five_orders))
    assert (picks, front[:6]) == ("proven optimal", "within")


def test_the_line_names_an_open_benchmark(five_orders, monkeypatch):
    leave_open(monkeypatch, "manufacturer-dominates", bound=Point(30, 20))
    app = visit("provider_dominates", five_orders)
    assert badges(app) == ["Proven optimal"]
    assert "Not yet proven: “Manufacturer dominates”. The search reached its time limit" in small_print(app)
    assert badges(visit("overview", five_orders))[-1] == "Benchmark not proven"


@pytest.mark.parametrize("proven", [False, True])
def test_the_line_is_quiet_where_the_figures_do_not_rest_on_the_search(proven):
    def page(proven):
        from types import SimpleNamespace

        from scheduling.dashboard.background.progress import show_progress
        from scheduling.dashboard.background.searches import SearchHandle

        job = SimpleNamespace(error=None, stopped=True)
        show_progress(SearchHandle("Any", job, False, None, print), proven=proven)

    app = AppTest.from_function(page, args=(proven,), default_timeout=90).run()
    assert not app.exception
    assert (small_print(app), len(app.button)) == (("", 0) if proven else ("The search was stopped.", 1))
