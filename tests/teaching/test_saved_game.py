import json
from fractions import Fraction

import pytest

from scheduling import solve
from scheduling.charts.offers import offer_map
from scheduling.files.cases.samples import samples
from scheduling.teaching import game_wording
from scheduling.teaching.game import Party, Strategy, new_game
from scheduling.teaching.saved_game import SavedGame


def begun(case, student, rounds=3):
    results = solve(case, "coordinate"), solve(case, "manufacturer-dominates")
    choices = {"student": student, "strategy": Strategy.TOUGH, "rounds": rounds, "seed": 7}
    return SavedGame.of(case, *results, **choices), new_game(case, *results, **choices)


def reloaded(saved, case):
    return SavedGame(**json.loads(saved.model_dump_json())).game(case)


def shown(game):
    chart = offer_map(game.case, game.coordination, game.best, [], show_nash=True)
    return game_wording.stakes(game), game_wording.history(game), game_wording.nash(game), chart.to_json()


@pytest.mark.parametrize("student", [*Party, None])
@pytest.mark.parametrize("worth", [None, 0, 2])
def test_each_step_of_a_game_comes_back_as_it_was(five_orders, student, worth):
    case = five_orders.replace(time_value=worth)
    saved, direct = begun(case, student)
    game = saved.game(case)
    assert shown(game) == shown(direct)
    while game.can_offer:
        game = game.offer(game.coordination.front[-1], Fraction(-301 if student is Party.PROVIDER else 301, 3))
        for it in (game, game.accept(), game.walk_away()):
            assert reloaded(saved.after(it), case) == it
    assert len(game.offers) == 6


def test_a_deal_that_the_computer_accepted_comes_back(five_orders):
    saved, _ = begun(five_orders, Party.MANUFACTURER)
    game = saved.game(five_orders)
    game = game.offer(game.coordination.front[0], -500)
    assert game.deal
    assert reloaded(saved.after(game), five_orders) == game


def test_a_game_needs_none_of_the_orders_of_its_case(five_orders):
    week = next(it for it in samples("interstage").values() if it.working_hours.m2)
    week = week.replace(time_value=None, orders=week.orders[:6])
    saved, direct = begun(week, Party.PROVIDER)
    assert shown(reloaded(saved, five_orders)) == shown(direct)
    assert reloaded(saved, five_orders).case.essentials() != five_orders.essentials()
    assert reloaded(saved, week.replace(name="Renamed")).case.essentials() == week.essentials()


def test_the_hidden_worth_is_not_saved(five_orders):
    saved, game = begun(five_orders.replace(time_value=1234), Party.PROVIDER)
    assert game.best.time_value != 1234
    assert str(game.best.time_value) not in saved.model_dump_json(exclude={"checksum"})


@pytest.mark.parametrize(
    ("offers", "ending", "count"),
    [
        ([(0, 1), (99, 1), (0, 1)], "accept", 1),
        ([(-1, 1)], None, 0),
        ([(0, 1), (0, "1e99")], "walk away", 1),
        ([(0, 1)] * 9, "accept", 6),
        ([], "accept", 0),
    ],
)
def test_moves_count_up_to_the_first_that_breaks_a_rule(five_orders, offers, ending, count):
    game = begun(five_orders, None)[0].replace(offers=offers, ending=ending).game(five_orders)
    assert (len(game.offers), game.is_over) == (count, False)


@pytest.mark.parametrize("fault", [{"makespan": -1}, {"cost": "1e99"}, {"regular": 50_000}])
def test_figures_that_no_plan_has_make_no_game(five_orders, fault):
    saved, _ = begun(five_orders, None)
    front = (*saved.stakes.front, *[saved.stakes.front[0].replace(**fault)] * 50)
    assert saved.replace(stakes=saved.stakes.replace(front=front)).game(five_orders) is None
