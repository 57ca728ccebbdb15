"""Plans by hand, and today's plan, with hours, sizes and due dates."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError, check_plan
from scheduling.files.choices import Choices
from scheduling.files.tables.plans import read_plan
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.draft import plan_of
from scheduling.interstage.loads import Load
from scheduling.interstage.plan import units_on
from scheduling.teaching.plan_edits import fitted, loaded, naive
from scheduling.wording.broken_rules import broken_rules


@pytest.fixture(scope="module")
def week():
    orders = [{"id": "A", "m1": 10, "m2": 1, "size": 5, "due": 60}, {"id": "B", "m1": 1, "m2": 1, "size": 2}]
    return InterstageCase(
        orders=orders,
        load_unit="pallets",
        working_hours={"m1": {"every": 24, "open": [[6, 14]]}},
        regular={"capacity": 4, "travel": 1, "cost": 9, "departures": [{"time": time} for time in (20, 34, 70)]},
        express={"capacity": 2, "travel": 1, "return": 1, "cost": 7, "vehicles": None},
    )


def trips(case, draft):
    return [(trip.departs, units_on(trip)) for trip in plan_of(case, draft).trips]


def test_a_large_order_is_split_and_leaves_after_its_last_shift(week):
    assert trips(week, naive(week)) == [(34, {"A": 4}), (70, {"A": 1, "B": 2})]
    (breach,) = broken_rules(week, plan_of(week, naive(week)))
    assert (breach.rule, breach.orders) == ("Past its due date", ("A",))


def test_some_pallets_can_be_moved(week):
    draft = loaded(naive(week), ["A"], Load("express", None, ()), most=1)
    assert trips(week, draft) == [(32, {"A": 1}), (34, {"A": 4}), (70, {"B": 2})]
    assert check_plan(week, plan_of(week, draft)) == []
    (breach,) = broken_rules(week, plan_of(week, loaded(draft, ["A"], draft.loads[0])))
    assert "carries 5 pallets, and its regular vehicle holds 4" in breach.explanation


@given(
    st.lists(st.tuples(st.sets(st.sampled_from("AB"), min_size=1), st.integers(0, 5), st.none() | st.integers(1, 6)))
)
def test_no_move_loses_a_pallet(week, moves):
    draft = naive(week)
    for orders, at, most in moves:
        draft = loaded(draft, orders, draft.loads[at] if at < len(draft.loads) else Load("express", None, ()), most)
    assert fitted(week, draft) is draft


def test_an_order_whose_size_changed_is_loaded_again(week):
    smaller = week.replace(orders=[week.orders[0].replace(size=3, due=None), week.orders[1]])
    assert check_plan(smaller, plan_of(smaller, fitted(smaller, naive(week)))) == []


def test_todays_plan_has_a_row_for_each_part(week):
    def read(table):
        return trips(week, read_plan(table, Choices(), week).draft)

    assert read("Order,Departure,Load\nA,34,4\nA,35,1\nB,70,") == [(34, {"A": 4}), (35, {"A": 1}), (70, {"B": 2})]
    assert [sum(cargo.values()) for _, cargo in read("Order,Vehicle,Departure\nA,express,\nB,regular,70")] == [
        2,
        2,
        1,
        2,
    ]
    with pytest.raises(InvalidInputError, match='"A" has 5 pallets, and its rows add up to 4'):
        read("Order,Departure,Load\nA,34,4\nB,70,2")
