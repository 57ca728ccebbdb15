import random
from dataclasses import replace

import pytest

from scheduling import check_plan, solve
from scheduling.generating import generate_case
from scheduling.interstage.draft import draft_of, made_at, plan_of
from scheduling.interstage.loads import Draft, Load
from scheduling.teaching import plan_edits
from scheduling.wording.broken_rules import broken_promises, broken_rules


def with_fleet(case, vehicles):
    return case.replace(express=case.express.replace(vehicles=vehicles))


def test_the_naive_plan_takes_the_next_seat_and_moves_keep_their_order(five_orders):
    draft = plan_edits.naive(five_orders)
    plan = plan_of(five_orders, draft)
    assert [(trip.departs, trip.orders) for trip in plan.trips] == [(15, ("1", "2")), (30, ("3", "4", "5"))]
    assert (plan.makespan, plan.cost) == (45, 20)
    assert "".join(plan_edits.shifted(draft, {"1", "3", "4"}, -1).sequence) == "13425"
    assert "".join(plan_edits.shifted(draft, {"1", "5"}, 1).sequence) == "21345"
    assert "".join(plan_edits.placed(draft, {"5", "3"}, "2").sequence) == "13524"


def test_an_open_express_trip_waits_for_a_gap_between_those_with_a_time(five_orders):
    case = with_fleet(five_orders, 1)
    loads = tuple(Load("express", 15 if name == "1" else None, (name,)) for name in "12345")
    plan = plan_of(case, Draft(tuple("12345"), loads))
    assert [trip.departs for trip in plan.trips] == [15, 25, 35, 45, 55]
    assert check_plan(case, plan) == []


@pytest.mark.parametrize("scenario", ["manufacturer-dominates", "3pl-dominates", "3pl-negotiates"])
def test_a_scenario_is_started_from_unchanged(five_orders, scenario):
    plan = solve(five_orders, scenario).plan
    assert plan_of(five_orders, draft_of(five_orders, plan)) == plan


def test_the_explanations_agree_with_the_checker_after_any_edits():
    chance, rules = random.Random(1), set()
    for seed in range(40):
        case = with_fleet(generate_case(7, seed), [0, 1, 2, None][seed % 4])
        draft = plan_edits.naive(case)
        for _ in range(15):
            orders = chance.sample(draft.sequence, chance.randint(1, 2))
            time = chance.choice([it.time for it in case.regular.departures] + [max(made_at(case, orders).values())])
            new = [Load("express", None, ()), Load("express", time, ()), Load("regular", time, ())]
            draft = plan_edits.loaded(
                plan_edits.shifted(draft, orders, -1), orders, chance.choice([*draft.loads, *new])
            )
            plan = plan_of(case, draft)
            faults, found = " ".join(check_plan(case, plan, keep_promise=True)), broken_rules(case, plan)
            found = {breach.rule for breach in found + broken_promises(case, plan)}
            signs = {
                "Overloaded": "vehicle holds",
                "Leaves too early": "not made until",
                "Not in the timetable": "timetable has",
                "No vehicle free": "No express",
                "Later than promised": "promised by",
            }
            assert found == {rule for rule, sign in signs.items() if sign in faults}
            rules |= found
    assert len(rules) == 5


def test_a_draft_is_fitted_to_other_orders_and_vehicles(five_orders):
    draft = replace(plan_edits.naive(five_orders), sequence=tuple("21345"))
    case = five_orders.replace(regular=None, orders=[*five_orders.orders[:4], {"id": "new", "m1": 1, "m2": 1}])
    plan = plan_of(case, plan_edits.fitted(case, draft))
    assert plan.sequence == ("2", "1", "3", "4", "new")
    assert check_plan(case, plan) == []
