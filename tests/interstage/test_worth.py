from fractions import Fraction

import pytest

from scheduling.common.errors import InvalidInputError
from scheduling.wording.worth import WAYS, with_worth

RUNNING, OVERTIME, MARGIN = WAYS


@pytest.fixture
def case(five_orders):
    return five_orders.replace(time_unit="h", currency="€", time_value=30, assumed=("time_value", "regular.cost"))


@pytest.mark.parametrize(
    ("way", "figures", "worth", "line"),
    [
        (RUNNING, (4, 25, 20), 120, "Running cost: 4 people at €25 + €20 for machines and energy = €120 per hour"),
        (OVERTIME, (1, 24, 25), 30, "Overtime: 1 person at €24 + a premium of 25% = €30 per hour"),
        (
            MARGIN,
            (10_000, 75, 50),
            Fraction("66.67"),
            "Margin: €10,000 in 75 hours, with 50% of the freed time sold = €66.67 per hour",
        ),
    ],
)
def test_each_way_gives_a_worth_that_is_the_users_with_its_sum(case, way, figures, worth, line):
    found = with_worth(case, way, figures)
    assert (found.time_value, found.time_value_source, found.assumed) == (worth, line, ("regular.cost",))


def test_a_case_in_minutes_is_asked_per_hour(case):
    found = with_worth(case.replace(time_unit="min"), RUNNING, (4, 25, 0))
    assert found.time_value == Fraction(100, 60)
    assert found.time_value_source.endswith("= €100 per hour")


@pytest.mark.parametrize(
    ("figures", "words"), [((1, 0, 50), "more than 0"), ((1, 1, 101), "0 to 100"), ((-1, 1, 1), "0 or more")]
)
def test_a_figure_that_makes_no_sense_is_refused(case, figures, words):
    with pytest.raises(InvalidInputError, match=words):
        with_worth(case, MARGIN, figures)
