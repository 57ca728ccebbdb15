from dataclasses import replace

import pytest

import scheduling
from scheduling import Status
from scheduling.outbound.model import Result
from scheduling.wording.outbound.routing_comparison import Comparison, caught_up
from scheduling.wording.status import status_label
from tests.charts.test_outbound_charts import CASES
from tests.charts.test_routing_charts import CASE, DIRECT, SHARED
from tests.dashboard.test_outbound_results import visit
from tests.dashboard.test_result_pages import ROOT, figures
from tests.dashboard.test_savings_page import text


def result(plan, bound=None, status=None):
    status = status or (Status.OPTIMAL if bound == plan.value else Status.FEASIBLE)
    return Result(scenario="", status=status, seconds=0, plan=plan, bound=bound)


def compare(separate, together):
    return Comparison(CASE, separate, caught_up(separate, together))


def test_the_thesis_example_shows_the_saving_and_who_pays():
    app = visit(scheduling.load_case(ROOT / "sample_data/routing/two_orders.json"))
    assert "Planning together saves 450 (17%)" in text(app)
    assert figures(app)[0] == "2,200"
    assert "the manufacturer gains 225 and the 3PL gains 225" in text(app)
    assert len(app.get("plotly_chart")) == 6


def test_an_impossible_case_has_a_reason_and_no_figures():
    app = visit(CASE.replace(orders=[CASE.orders[0], CASE.orders[1].replace(window=(0, 1))]))
    assert "No plan can ship every order" in text(app)
    assert "Order B" in app.warning[0].value
    assert not app.metric


@pytest.mark.parametrize(
    ("separate", "together", "finding", "caveat"),
    [
        (result(DIRECT, 150), result(SHARED, 105), "saves 45 (30%): setups cost the same, and transport 45 less", ""),
        (result(DIRECT, 150), result(SHARED, 90), "saves at least 45", "none saves more than 60."),
        (result(DIRECT, 20), result(SHARED, 105), "45 (30%) against the separate plan found", "smaller or larger."),
        (result(SHARED, 105), result(SHARED, 105), "saves nothing here", ""),
        (result(None, status=Status.INFEASIBLE), result(SHARED, 105), "planning together can, for 105.", ""),
        (result(None, status=Status.UNKNOWN), result(SHARED, 90), "at most 105; no separate plan has been", ""),
    ],
)
def test_the_finding_claims_only_what_is_proven(separate, together, finding, caveat):
    comparison = compare(separate, together)
    assert finding in comparison.finding()
    assert comparison.caveat().endswith(caveat) if caveat else not comparison.caveat()


@pytest.mark.parametrize("together", [None, result(None, status=Status.UNKNOWN), result(DIRECT, 90)])
def test_a_coordinated_search_that_lags_never_shows_a_loss(together):
    comparison = compare(result(SHARED, 105), together)
    assert comparison.plans() == {"Separate and coordinated": SHARED}
    assert (comparison.surplus, comparison.together.status) == (None, Status.FEASIBLE)
    assert comparison.finding().startswith("No saving has been found so far")


def test_a_timetable_plan_says_which_of_its_figures_is_proven():
    unfinished = replace(scheduling.solve(CASES["timetable"], "coordinate"), status=Status.FEASIBLE)
    assert status_label(unfinished) == "Late weight proven, vehicles not"
    assert status_label(replace(unfinished, bound=0)) == "Not proven best"


def test_only_the_coordinated_plan_is_said_to_be_near_the_best():
    assert status_label(result(SHARED, 84)) == "Within 20% of the best"
    assert status_label(replace(result(SHARED, 84), scenario="separate")) == "Not proven best"
