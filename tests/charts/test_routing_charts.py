from dataclasses import replace

from scheduling.charts import gantt, style
from scheduling.charts.outbound.places import are_given, places
from scheduling.charts.outbound.route_map import route_map
from scheduling.charts.outbound.routing import hues
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.checker import check_plan
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan
from scheduling.wording.outbound.routing import WORDING
from tests.charts.test_outbound_charts import MARKUP, trace

A = MARKUP


def order(name, customer, window):
    return {"id": name, "customer": customer, "quantity": 4, "pallets": 1, "unit_time": {A: 1}, "window": window}


CASE = RoutingCase(
    setup_cost=10,
    unloading=1,
    machines=[{"id": A}],
    customers=[A, "Far"],
    vehicles=[{"id": A, "capacity": 2, "drop_cost": 5, "direct_cost": {A: 50, "Far": 80}}],
    orders=[order(A, A, (12, 14)), order("B", "Far", (18, 19))],
    setup={"start": {A: 1, "B": 1}, A: {"B": 1}, "B": {A: 0.5}},
    travel={"plant": {A: 2, "Far": 8}, A: {"Far": 3}, "Far": {A: 9}},
)
PARTS = Part(A, A, 4, 0, 1, 5), Part(A, "B", 4, 5, 6, 10)
SHARED = RoutingPlan(20, 85, PARTS, (Route(A, 10, 85, (Drop(A, 12, 12), Drop("B", 16, 18))),))
DIRECT = RoutingPlan(20, 130, PARTS, (Route(A, 10, 50, (Drop(A, 12, 12),)), Route(A, 10, 80, (Drop("B", 18, 18),))))


def test_the_gantt_chart_shows_setups_driving_waiting_unloading_and_windows():
    assert check_plan(CASE, SHARED) == check_plan(CASE, DIRECT) == []
    figure = gantt(CASE, SHARED)
    assert (trace(figure, "Setups").base, trace(figure, "Setups").x) == ((0, 5), (1, 1))
    assert trace(figure, "Driving").x == (10, 12, None, 13, 16, None)
    assert trace(figure, "Waiting").x == (16, 18, None)
    assert (trace(figure, "Drops").base, trace(figure, "Drops").x) == ((12, 18), (1, 1))
    assert trace(figure, "Window").x == (12, 14, 14, 12, None, 18, 19, 19, 18, None)
    assert trace(gantt(CASE.replace(unloading=0), SHARED), "Delivered").x == (12, 18)
    assert "Route 1" in figure.layout.annotations[0].text
    assert "B" not in gantt(CASE, SHARED, period=(0, 5)).layout.yaxis.ticktext


def test_an_order_has_the_colour_of_its_route_everywhere():
    figure, drawing = gantt(CASE, DIRECT), route_map(CASE, DIRECT)
    roads = tuple(trace(drawing, f"Route {number}").line.color for number in (1, 2))
    drops = tuple(it.marker.color[0] for it in figure.data if it.name == "Drops")
    assert trace(figure, "Work").marker.color == drops == roads == style.TRIP_COLOURS[:2]
    assert hues(replace(DIRECT, routes=DIRECT.routes[::-1]), like=DIRECT) == [1, 0]
    assert hues(DIRECT, like=SHARED) == [0, 1]


def test_text_stays_text_and_tables_follow_the_clock():
    case = CASE.replace(start="2026-03-02T06:00", time_unit="h")
    assert MARKUP not in str([gantt(case, SHARED).to_dict(), route_map(case, SHARED).to_dict()])
    tables = WORDING.tables(case, SHARED, clock=True)
    assert tables["Orders"][1]["Unloading starts"] == "2026-03-03 00:00"
    assert [row["Setup cost"] for row in tables["Production"]] == [10, 10]


def test_places_are_given_or_sketched():
    spots = {"plant": (0, 0), A: (1, 2), "Far": (3, 4)}
    assert places(CASE.replace(positions=spots)) == {"plant": 0, A: 1 + 2j, "Far": 3 + 4j}
    assert not are_given(CASE.replace(positions={"plant": (0, 0), A: (1, 2)}))
    at = places(CASE)
    assert abs(at[A] - at["plant"]) < abs(at[A] - at["Far"]) < abs(at["Far"] - at["plant"])
    at = places(CASE.replace(travel={"plant": {A: 0, "Far": 0}, A: {"Far": 0}, "Far": {A: 0}}))
    assert abs(at[A] - at["Far"]) > 0.1
