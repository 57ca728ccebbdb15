from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from scheduling import InvalidInputError, Status, load_case, save_case, solve
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.samples import samples
from scheduling.interstage.deal.agreement import agree, deal_for, stale_agreement, todays_plan
from scheduling.interstage.draft import draft_of
from scheduling.interstage.pins import add_pin

RELEASED = Path(__file__).parents[1] / "files/released"


@pytest.fixture
def solved(five_orders):
    case = five_orders.replace(time_value=2)
    return case, solve(case, "coordinate"), solve(case, "manufacturer-dominates")


@pytest.fixture
def kept(solved):
    """Every part of a deal is set."""
    case, together, alone = solved
    terms = {"power": 0.52, "benchmark": "3pl-dominates", "today": draft_of(case, alone.plan)}
    case = case.replace(deal=terms, assumed=["regular.cost", "regular.departures"], time_value_source="=Overtime")
    return agree(case, together.front[0], solve(case, "3pl-dominates"), Fraction(-23, 2))


def figures(deal):
    return deal.plan.makespan, deal.plan.cost, deal.sharing.saving, deal.payment


def test_without_an_agreement_the_deal_is_the_published_one(solved):
    deal = deal_for(*solved, 2)
    assert figures(deal) == (38, 24, 11, 1.5)
    assert not deal.is_kept


def test_the_best_plan_with_no_payment_hurts_nobody(solved):
    deal = deal_for(*solved, Fraction(1, 2))
    assert (deal.plan.makespan, deal.without_payment.plan.makespan) == (43, 38)


def test_a_chosen_payment_stays_and_a_fair_one_follows_the_power(solved):
    case, together, alone = solved
    for payment, expected in ((-1, -1), (None, -6)):
        agreed = agree(case, together.front[0], alone, payment)
        weak = agreed.replace(name="Renamed", deal=agreed.deal.replace(power=0))
        deal = deal_for(weak, together, alone, 2)
        assert figures(deal) == (37, 31, 6, expected)
        assert (deal.is_kept, deal.sharing.status, deal.recommended.saving) == (True, Status.FEASIBLE, 11)


def test_a_kept_deal_does_not_depend_on_what_a_later_search_finds(solved, kept):
    _, together, _ = solved
    offered = solve(kept, "3pl-dominates")
    other = replace(offered, plan=replace(offered.plan, makespan=50))
    deal = deal_for(kept, replace(together, front=together.front[-1:]), other, 2)
    assert figures(deal) == (37, 31, 1, -11.5)
    assert not deal.sharing.is_benchmark_proven


@pytest.mark.parametrize("change", [{"time_value": 3}, {"responsiveness": 13}, {"express": None}])
def test_an_edit_makes_it_stale_and_going_back_mends_that(solved, change):
    case, together, alone = solved
    agreed = agree(case, together.front[0], alone, 0)
    edited = agreed.replace(**change)
    assert stale_agreement(edited) == deal_for(edited, together, alone, 2).stale == agreed.deal.agreed
    assert not stale_agreement(edited.replace(**{name: getattr(case, name) for name in change}))


def test_a_plan_that_was_tampered_with_is_stale_and_never_shown(solved):
    case, together, alone = solved
    agreed = agree(case, together.front[0], alone).deal.agreed
    for plan in ({"sequence": ["x"], "loads": []}, replace(agreed.plan, loads=agreed.plan.loads[1:])):
        broken = case.replace(deal={"agreed": agreed.replace(plan=plan), "today": plan, "benchmark": "today"})
        assert deal_for(broken, together, alone, 2).stale
        assert todays_plan(broken) is None


@pytest.mark.parametrize("name", ["case.json", "case.xlsx"])
def test_files_and_links_keep_the_whole_deal(kept, name, tmp_path):
    for case in (kept, add_pin(kept, "Agreed").replace(deal={})):
        save_case(case, tmp_path / name)
        assert load_case(tmp_path / name) == decode_link(encode_link(case)).case == case


@pytest.mark.parametrize("name", ["deal_1.json", "deal_4.xlsx"])
def test_a_saved_deal_still_holds(name):
    case = load_case(RELEASED / name)
    deal = deal_for(case, solve(case, "coordinate"), solve(case, "3pl-dominates"), case.time_value)
    assert (deal.is_kept, *figures(deal)) == (True, 37, 31, 1, -11.5)
    assert (case.deal.power, case.assumed) == (Fraction(13, 25), ("regular.cost", "regular.departures"))


def test_a_term_that_changes_is_no_longer_assumed(kept):
    assert kept.replace(regular=kept.regular.replace(cost=11)).assumed == ("regular.departures",)
    assert kept.replace(name="Other").assumed == kept.assumed
    assert not kept.replace(time_value=3).time_value_source
    week = samples()["furniture_week"].replace(assumed=["regular.departures"])
    assert with_start(week, week.start.replace(hour=5))[0].assumed == week.assumed


def test_wrong_terms_of_a_deal_are_named(five_orders):
    with pytest.raises(InvalidInputError, match="deal, power: found 52, expected a share from 0 to 1"):
        five_orders.replace(deal={"power": 52})
    with pytest.raises(InvalidInputError, match='assumed: found "price"'):
        five_orders.replace(assumed=["price"])
