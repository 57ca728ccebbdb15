import threading

import pytest

from scheduling import InvalidInputError, solve
from tests.interstage.seeded_cases import proportional, seeded_case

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
