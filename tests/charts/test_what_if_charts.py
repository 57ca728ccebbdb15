from dataclasses import replace

import pytest

from scheduling import Scenario, Status, promise_curve, saving_map, single_changes, sweep
from scheduling.charts import changes_chart, promise_chart, saving_map_chart, sweep_chart
from scheduling.wording.what_if import findings

ALONE = Scenario.MANUFACTURER_DOMINATES


def with_status(trial, scenario, status, **fields):
    return replace(
        trial, results={**trial.results, scenario: replace(trial.results[scenario], status=status, **fields)}
    )


def test_a_sweep_marks_today_and_what_is_impossible(five_orders):
    figure = sweep_chart(five_orders, sweep(five_orders, "promise", [2, 4, 12, 18], scenarios=[ALONE]))
    assert [trace.y for trace in figure.data[:2]] == [(None, None, 31, 20), (None, None, 40, 44)]
    band, today = figure.layout.shapes
    assert band.x0 < 2 < 4 < band.x1 < today.x0 == 12


def test_a_sweep_tells_unproven_points_from_proven_ones(five_orders):
    result = sweep(five_orders, "promise", [9, 12, 18], scenarios=[ALONE])
    first, second, third = result.trials
    trials = with_status(first, ALONE, Status.UNKNOWN, plan=None), with_status(second, ALONE, Status.FEASIBLE), third
    figure = sweep_chart(five_orders, replace(result, trials=trials))
    assert figure.data[0].marker.color[1:] == ("white", figure.data[0].line.color)
    assert next(trace for trace in figure.data if trace.yaxis == "y3").text == ("<b>?</b>",)
    assert [shape.type for shape in figure.layout.shapes] == ["line"]  # Not found is not impossible.


@pytest.mark.parametrize(("worth", "cost"), [(0, 20), (2, 24), (10, 31)])
def test_coordinating_is_drawn_as_its_best_plan(five_orders, worth, cost):
    result = sweep(five_orders, "promise", [12], scenarios=["coordinate"])
    assert sweep_chart(five_orders, result, worth).data[0].y == (cost,)


def test_only_a_complete_curve_goes_on_after_its_last_step(five_orders):
    curve = promise_curve(five_orders)
    line, dots = promise_chart(five_orders, curve).data[:2]
    assert (dots.x, dots.y) == ((5, 9, 15, 18), (35, 31, 24, 20))
    assert line.x[-1] > 18
    partial = replace(curve, status=Status.FEASIBLE, steps=curve.steps[:2])
    assert promise_chart(five_orders, partial).data[0].x == (5, 9)
    assert "today" not in findings.promise_finding(five_orders, partial).lower()


@pytest.mark.parametrize(
    ("promise", "expected"),
    [(4, "cannot be kept"), (None, "pays 20, and it could promise 18"), (18, "pays 20; no longer promise is cheaper.")],
)
def test_the_finding_places_any_promise_on_the_curve(five_orders, promise, expected):
    case = five_orders.replace(responsiveness=promise)
    assert expected in findings.promise_finding(case, promise_curve(case))


def test_the_map_shows_savings_gaps_and_how_sure_they_are(five_orders):
    grid = saving_map(five_orders, ("promise", [4, 12]), ("express-price", [7]))
    figure = saving_map_chart(five_orders, grid, 2)
    assert [list(trace.text[0]) for trace in figure.data] == [["", "11"], ["no plan", ""]]
    assert (figure.layout.shapes[0].x0, figure.layout.shapes[0].x1) == (0.5, 1.5)
    unsure = replace(grid, trials=(grid.trials[0], with_status(grid.trials[1], ALONE, Status.FEASIBLE)))
    assert saving_map_chart(five_orders, unsure, 2).data[0].text[0][1] == "≈11"


def test_units_stay_text(five_orders):
    case = five_orders.replace(time_unit="<i>{h}", currency="<i>")
    for figure in (
        sweep_chart(case, sweep(case, "promise", [4, 12])),
        promise_chart(case, promise_curve(case)),
        saving_map_chart(case, saving_map(case, ("promise", [4, 12]), ("express-price", [7])), 2),
        changes_chart(case, single_changes(case).ranked(2)),
    ):
        drawn = str(figure.to_dict())
        assert "&lt;i&gt;" in drawn
        assert "<i>" not in drawn
