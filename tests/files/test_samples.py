"""Each sample makes the point that its description states."""

import pytest

from scheduling import Scenario, Status, solve
from scheduling.files.cases.samples import samples


def proven(case, scenario):
    result = solve(case, scenario, time_limit=120)
    assert result.status is Status.OPTIMAL
    return result


@pytest.mark.parametrize("stem", sorted(set(samples()) - {"five_orders"}))
def test_a_made_up_case_says_so_and_has_names_and_units(stem):
    case = samples()[stem]
    assert "made-up" in case.description
    assert 12 <= len(case.orders) <= 100
    assert all([case.time_unit, case.currency, case.names.m1 != "M1"])


def test_the_opening_sample_shows_four_different_outcomes():
    stem, case = next(iter(samples().items()))
    assert stem == "bicycle_frames"
    manufacturer, provider, negotiated, together = (proven(case, scenario) for scenario in Scenario)
    assert provider.cost < negotiated.cost < manufacturer.cost
    assert provider.makespan > manufacturer.makespan
    assert len(together.front) >= 4
    picks = [together.mechanism2.manufacturer_first, together.mechanism2.provider_first]
    assert len({(each.makespan, each.cost) for each in [manufacturer, provider, negotiated, *picks]}) == 5
    assert all(pick.makespan < manufacturer.makespan and pick.cost < manufacturer.cost for pick in picks)


def test_negotiating_over_sofas_saves_more_than_40_percent():
    before, after = (proven(samples()["sofas"], name) for name in ("manufacturer-dominates", "3pl-negotiates"))
    assert after.cost < 0.6 * before.cost
    assert after.makespan <= before.makespan


def test_a_second_courier_gains_20_minutes():
    one = samples()["dental_crowns"]
    assert (one.express.vehicles, one.regular) == (1, None)
    two = one.replace(express=one.express.replace(vehicles=2))
    assert proven(one, "coordinate").front[0].makespan - proven(two, "coordinate").front[0].makespan == 20


def test_fast_steel_has_a_steep_price():
    case = samples()["steel_coils"]
    assert case.regular.travel > case.express.travel
    fastest, *_, cheapest = proven(case, "coordinate").front
    assert cheapest.makespan - fastest.makespan == 42
    assert fastest.cost > 2.5 * cheapest.cost
    assert {trip.mode for trip in cheapest.trips} == {"regular"}


def test_coordinating_100_books_gains_three_hours_for_less():
    case = samples()["book_printing"]
    picks = proven(case, "coordinate").mechanism2
    assert len(case.orders) == 100
    assert picks.benchmark.makespan - picks.manufacturer_first.makespan > 180
    assert picks.manufacturer_first.cost < picks.benchmark.cost


def test_the_furniture_week_can_be_carried_for_a_quarter_less():
    """The negotiated plan is a joint plan too, and unlike the front it is proven at once."""
    case = samples()["furniture_week"]
    before, after = (proven(case, name) for name in ("manufacturer-dominates", "3pl-negotiates"))
    assert after.cost < 0.75 * before.cost
    assert after.makespan <= before.makespan
