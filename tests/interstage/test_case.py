import pickle
from fractions import Fraction

import pytest

from scheduling import InterstageCase, InvalidInputError, Order


def faults(case, **changes):
    with pytest.raises(InvalidInputError) as error:
        case.replace(**changes)
    return [str(problem) for problem in error.value.problems]


def test_all_faults_are_listed_with_their_places(five_orders):
    orders = [{"id": "A", "m1": -1, "m2": "soon"}, {"id": " ", "m1": 1}]
    assert faults(five_orders, orders=orders, responsivness=3) == [
        'orders, row 1 (id "A"), m1: found -1, expected a number from 0 to 1,000,000,000',
        'orders, row 1 (id "A"), m2: found "soon", expected a number',
        'orders, row 2 (id " "), id: found " ", expected an id that is not empty',
        'orders, row 2 (id " "), m2: is missing',
        'responsivness: is not a known field; did you mean "responsiveness"?',
    ]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"orders": []}, "there are 0 orders"),
        ({"orders": [{"id": 1, "m1": 1, "m2": 1}] * 2}, '"1" is in rows 1, 2'),
        ({"regular": None, "express": None}, "no transport is on offer"),
        ({"responsiveness": float("nan")}, "expected a number"),
        ({"responsiveness": True}, "expected a number"),
        ({"orders": [{"id": "A", "m1": "0.000000001", "m2": 10**9}]}, "too many decimals"),
        ({"start": "Monday"}, "expected a date and time"),
    ],
)
def test_a_wrong_case_is_refused(five_orders, changes, cause):
    assert cause in faults(five_orders, **changes)[0]


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1 + 0.2, Fraction(3, 10)),
        (0.666666666666667, Fraction(2, 3)),
        ("2/3", Fraction(2, 3)),
        (0.667, Fraction(667, 1000)),
    ],
)
def test_numbers_are_exact(given, meant):
    assert Order(id="A", m1=given, m2=0).m1 == meant


def test_a_case_survives_json_and_pickle(five_orders):
    case = five_orders.replace(responsiveness="37/3", start="2026-03-02T06:00", names={"3pl": "Haulier"})
    assert InterstageCase(**case.model_dump(mode="json")) == case == pickle.loads(pickle.dumps(case))
