"""The layouts of the public benchmark files, with made-up times."""

import pytest

from scheduling import InvalidInputError, solve
from scheduling.files.cases.interstage.flow_shops import assumed_case
from scheduling.files.choices import AmbiguousInputError, Choices
from tests.files.tables.sheets import read_orders

TAILLARD = (
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n"
    "  2  3  12345  20  18\r\nprocessing times :\r\n 1 4\r\n 2 0\r\n 3 6\r\n"
)
PAIRS = "2 3\n 0 1 1 2 2 3\n 0 4 1 0 2 6\n"
LIBRARY = f"Instances.\n+++\n instance one\n+++\nA case\n{PAIRS}+++\n instance Two\nIts twin\n1 2\n0 7 1 8\nEND"


def times(text, **choices):
    return [(order.m1, order.m2) for order in read_orders(text.encode(), Choices(**choices)).rows]


@pytest.mark.parametrize(
    "text", [TAILLARD, TAILLARD * 2, LIBRARY, PAIRS, "2\n3\n1\t2\t3\t\n4\t0\t6\t\n", "2 3\n1 2 3\n4 0 6"]
)
def test_each_layout_gives_the_chosen_machines(text):
    assert times(text) == [(1, 2), (4, 0)]
    assert times(text, machines="3,1") == [(3, 1), (6, 4)]


def test_an_instance_is_chosen_by_name_or_number():
    assert times(LIBRARY, instance="two") == times(LIBRARY, instance="2") == [(7, 8)]
    assert (
        "2 instances. Taken: instance one, machines 1 and 2 of 3" in read_orders(LIBRARY, Choices()).understood.notes[0]
    )


@pytest.mark.parametrize(
    ("text", "choices", "cause"),
    [
        (LIBRARY, {"instance": "three"}, 'expected one of "one", "Two"'),
        (TAILLARD, {"machines": "1,4"}, "two different machines from 1 to 3"),
        (TAILLARD[:-6], {}, "line 2: the flow-shop times that follow do not match"),
    ],
)
def test_wrong_choices_and_cut_files_are_named(text, choices, cause):
    with pytest.raises(InvalidInputError, match=cause):
        times(text, **choices)


def test_a_square_file_is_asked_about():
    with pytest.raises(AmbiguousInputError, match="--rows machines"):
        times("2\n2\n1 2\n3 4")
    assert times("2\n2\n1 2\n3 4", rows="machines") == [(1, 3), (2, 4)]


def test_the_rows_are_as_the_user_says_also_where_machines_are_counted_first():
    plain = "2\n3\n1 2\n3 4\n5 6"
    with pytest.raises(AmbiguousInputError, match="--rows orders"):
        times(plain)
    assert times(plain, rows="orders") == times("2 3\n0 1 1 2\n0 3 1 4\n0 5 1 6") == [(1, 2), (3, 4), (5, 6)]
    assert times(plain, rows="machines") == times(plain.replace("2\n3", "3\n2", 1), rows="machines") == [(1, 3), (2, 4)]
    with pytest.raises(InvalidInputError, match="each row lists the machines"):
        times(PAIRS, rows="machines")


def test_added_transport_is_marked_as_assumed():
    case = assumed_case(read_orders(TAILLARD, Choices()).rows, "instance 1")
    assert {"regular.cost", "regular.departures", "express.cost", "responsiveness"} <= set(case.assumed)
    assert solve(case, "manufacturer-dominates").status == "optimal"
