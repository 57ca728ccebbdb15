from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, solve
from scheduling.charts.offers import offer_map
from scheduling.files.cases.samples import samples
from scheduling.teaching import game_wording
from scheduling.teaching.game import Party, Strategy, new_game


@cache
def solved(name, benchmark="manufacturer-dominates"):
    case = samples()[name]
    return case, solve(case, "coordinate"), solve(case, benchmark)


def games(students=(*Party, None)):
    def build(name, benchmark, worth, **options):
        case, *results = solved(name, benchmark)
        return new_game(case.replace(time_value=worth), *results, **options)

    return st.builds(
        build,
        st.sampled_from(["five_orders", "bicycle_frames"]),
        st.sampled_from(["manufacturer-dominates", "3pl-dominates"]),
        st.sampled_from([None, 0, Fraction(1, 3000), Fraction(2, 3), 30, 10**9]),
        student=st.sampled_from(students),
        strategy=st.sampled_from(Strategy),
        rounds=st.integers(2, 10),
        seed=st.integers(0, 10**6),
    ).filter(bool)


def leaving(game, plan, share):
    """The offer of `plan` that gives the other party this share of the largest saving."""
    other = game.turn.other
    unpaid = game.gains(replace(game, computer=None).offer(plan, 0).offers[-1])[other]
    received = share * game.best.saving - unpaid
    return game.offer(plan, received if other is Party.MANUFACTURER else -received)


@given(games(), st.data())
def test_the_game_ends_and_the_computer_never_falls_below_its_benchmark(game, data):
    for _ in range(2 * game.rounds):
        if game.can_offer:
            plan = data.draw(st.sampled_from(game.coordination.front))
            game = leaving(game, plan, Fraction(data.draw(st.integers(-100, 100)), 100))
    assert not game.can_offer
    assert len(game.offers) <= 2 * game.rounds
    with pytest.raises(InvalidInputError):
        game.offer(game.best.plan, 0)
    game = game if game.is_over else game.accept()
    assert game.left_on_the_table >= 0
    if game.computer:
        own = [offer for offer in game.offers if offer.party is game.computer.party]
        assert all(min(game.gains(offer).values()) >= 0 for offer in own)
        assert game.gains(game.deal)[game.computer.party] > 0
        asked = [game.gains(offer)[game.computer.party] for offer in own]
        assert asked == sorted(asked, reverse=True)


@given(games(tuple(Party)), st.integers(30, 79))
def test_tough_concedes_later_than_soft(game, percent):
    def round_of_deal(strategy):
        played = replace(game, computer=replace(game.computer, strategy=strategy))
        while played.can_offer:
            played = leaving(played, game.best.plan, Fraction(percent, 100))
        return played.deal.round if played.deal else game.rounds + 1

    assert round_of_deal(Strategy.SOFT) <= min(round_of_deal(Strategy.TOUGH), game.rounds)
    tough, soft = (replace(game.computer, strategy=strategy) for strategy in Strategy)
    assert all(tough.demand(n, game.rounds) > soft.demand(n, game.rounds) for n in range(2, game.rounds + 1))


@settings(max_examples=15)
@given(games([Party.PROVIDER]))
def test_nothing_shown_during_play_depends_on_the_hidden_worth(game):
    def everything(it):
        words = game_wording
        chart = offer_map(it.case, it.coordination, it.best, []).to_json()
        return words.stakes(it), words.situation(it), words.history(it), words.effect(it, it.offers[-1]), chart

    assert game.best.time_value != game.case.time_value
    game = leaving(game, game.best.plan, 0)
    other = replace(game.best, time_value=game.best.time_value + 7, plan=game.coordination.front[0], surplus=None)
    assert everything(game) == everything(replace(game, best=other))


def test_the_seed_fixes_the_hidden_worth():
    worths = [
        new_game(*solved("bicycle_frames"), student=Party.PROVIDER, seed=n % 10).best.time_value for n in range(20)
    ]
    assert worths[:10] == worths[10:]
    assert len(set(worths)) > 4


def test_the_debrief_of_a_game_worked_by_hand():
    case, together, alone = solved("five_orders")
    game = new_game(case.replace(time_value=2), together, alone, student=None)
    done = game.offer(together.front[1], 7).offer(together.front[0], -2).accept()  # Three sooner, at the same cost.
    assert done.gains(done.deal) == {Party.MANUFACTURER: 4, Party.PROVIDER: 2}
    assert (done.left_on_the_table, done.distance_from_nash) == (5, Fraction(7, 2))
    assert "the manufacturer pays the 3PL 2" in game_wording.result(done)
    assert game.walk_away().left_on_the_table == 11
    with pytest.raises(InvalidInputError, match="none to accept"):
        game.accept()
