"""Times and money as people read and type them."""

from fractions import Fraction
from pathlib import Path

import pytest

from scheduling import solve
from scheduling.common.fields import value_at
from scheduling.dashboard.editor.field_text import label_of, parser_of, value_text
from scheduling.dashboard.editor.models.interstage.reader import InterstageReader
from scheduling.dashboard.editor.tables import grid_columns
from scheduling.dashboard.editor.uploads.reading import GivenAnswer, Source, UploadRequest
from scheduling.dashboard.widgets import text
from scheduling.files.cases.form import form_of
from scheduling.files.cases.samples import samples
from scheduling.files.choices import AmbiguousInputError
from scheduling.files.tables.plant_names import plant_in
from scheduling.interstage.case import Names
from scheduling.interstage.draft import draft_of, runnable
from scheduling.interstage.pins import add_pin
from scheduling.interstage.time_units import in_time_unit
from scheduling.wording import units

FORM = form_of("interstage")
BICYCLES, WEEK = samples()["bicycle_frames"], samples()["furniture_week"]


@pytest.mark.parametrize(
    ("unit", "value", "expected"),
    [
        ("h", "6.42", "6 h 25 min"),
        ("hours", "56", "56 h"),
        ("h", "0.5", "30 min"),
        ("h", "1.9999", "2 h"),
        ("h", "0.001", "4 s"),
        ("h", "0.0001", "0.36 s"),
        ("h", "-1.5", "-1 h 30 min"),
        ("min", "385", "6 h 25 min"),
        ("min", "12.5", "12 min 30 s"),
        ("min", "0", "0 min"),
        ("s", "3725", "1 h 2 min 5 s"),
        ("days", "1.5", "1 day 12 h"),
        ("weeks", "2", "2 weeks"),
        ("shifts", "6.42", "6.42 shifts"),
        ("", "6.42", "6.42"),
    ],
)
def test_a_time_reads_in_whole_units(five_orders, unit, value, expected):
    assert units.time(five_orders.replace(time_unit=unit), Fraction(value)) == expected


def test_a_range_names_a_shared_unit_once():
    assert units.period(BICYCLES.replace(start=None), 38, 40) == "from 38 to 40 h"
    assert units.time_range(BICYCLES, Fraction(1, 2), 2) == "30 min to 2 h"


def test_working_time_reads_in_hours_and_minutes():
    assert units.working_duration(WEEK, Fraction("3.27")) == "3 h 16 min of working time"
    assert units.working_duration(in_time_unit(WEEK, "min"), 120) == "2 working hours"


@pytest.mark.parametrize(
    ("value", "expected"),
    [("114.625", "€114.63"), ("1199.999", "€1,200"), ("-0.5", "-€0.50"), ("0.00001234", "€0.000012"), ("0", "€0")],
)
def test_money_has_at_most_cents_unless_it_would_read_as_nothing(value, expected):
    assert units.money(BICYCLES, Fraction(value)) == expected


@pytest.mark.parametrize("unit", ["s", "min", "h"])
def test_a_worth_of_time_is_shown_and_typed_by_the_hour(unit):
    case, term = in_time_unit(WEEK.replace(time_value=25), unit), FORM.term("time_value")
    assert units.rate(case, case.time_value) == "€25 per working hour"
    assert label_of(case, term) == "Worth of time (€ per working hour)"
    assert value_text(case, term, case.time_value) == "25"
    assert parser_of(term)(case, "€25") == case.time_value


@pytest.mark.parametrize(
    ("unit", "value", "expected"),
    [
        ("min", "90", "1 h 30 min"),
        ("min", "45", "45 min"),
        ("min", "0", "0 min"),
        ("min", "1.234", "1.234 min"),
        ("min", "1/7", "1/7"),
        ("h", "1.5", "1.5"),
        ("h", "17/12", "1 h 25 min"),
        ("days", "7/6", "1 day 4 h"),
        ("shifts", "1/3", "1/3"),
    ],
)
def test_a_travel_time_reads_back_exactly(five_orders, unit, value, expected):
    case, term = five_orders.replace(time_unit=unit), FORM.term("express.travel")
    assert value_text(case, term, Fraction(value)) == expected
    assert parser_of(term)(case, expected) == Fraction(value)


def test_a_column_has_one_form(five_orders):
    times = [Fraction(2, 3), Fraction(1, 2), 1]
    case = five_orders.replace(time_unit="h", orders=[{"id": str(it), "m1": it, "m2": 1} for it in times])
    first, second = grid_columns(case, FORM.orders)[1:3]
    assert [first.show(it) for it in times] == ["0:40", "0:30", "1:00"]
    assert [first.parse(case, first.show(it)) for it in times] == times
    assert second.show(1) == "1"


def test_another_unit_changes_no_plan_and_loses_nothing(five_orders):
    hours = {"m2": {"every": 24, "open": [[2, 10]], "closed": [[3, 4]]}}
    case = five_orders.replace(time_unit="h", time_value=25, working_hours=hours)
    case = case.replace(time_value_source="Overtime", assumed=["regular.departures", "responsiveness", "time_value"])
    plan = solve(case, "manufacturer-dominates").plan
    case = add_pin(case.replace(deal={"today": draft_of(case, plan)}), "Before")
    minutes = in_time_unit(case, "min")
    for same in (solve(minutes, "manufacturer-dominates").plan, runnable(minutes, minutes.deal.today)):
        assert (same.makespan, same.cost) == (60 * plan.makespan, plan.cost)
    assert (minutes.time_value, minutes.pins[0].case.time_unit) == (Fraction(25, 60), "min")
    assert in_time_unit(minutes, "h") == case


def uploaded(case, content, *answers):
    request = UploadRequest(Source("orders", content), case)
    for answer in answers:
        with pytest.raises(AmbiguousInputError) as asked:
            InterstageReader().orders(request)
        request = UploadRequest(request.source, case, (*request.answers, GivenAnswer(asked.value.question, answer)))
    return InterstageReader().orders(request)


def test_a_file_in_minutes_brings_the_case_into_minutes():
    content = (Path(__file__).parents[2] / "sample_data/furniture_week.xlsx").read_bytes()
    before = WEEK.replace(assumed=["regular.travel", "time_value"], time_value_source="Overtime")
    reading = uploaded(before, content)
    case, (understood,) = reading.case, reading.understood
    assert (case.time_unit, case.orders[0].m1) == ("min", 75)
    assert {*case.assumed} >= {*before.assumed}
    assert case.time_value_source == "Overtime"
    for path in ("regular.travel", "express.return_time"):
        assert value_at(case, path) == 60 * value_at(before, path)
    assert understood.totals["m1"] == sum(order.m1 for order in case.orders)
    assert "Totals: m1 3,885 min, m2 4,140 min, size 170." in understood.lines()
    assert not any("from min to h" in note for note in understood.notes)
    assert case.names == Names(m1="Machining", m2="Finishing")


@pytest.mark.parametrize("header", ["m1,m2,qty", "m1 (min),m2 (h),qty", "m1 (s/pc),m2 (s/pc),qty"])
def test_a_file_without_one_unit_for_its_orders_leaves_the_cases(header):
    assert uploaded(BICYCLES, f"id,{header}\nA,40,2,3").case.time_unit == "h"


def test_times_that_would_be_too_large_stay_in_the_cases_unit():
    case = uploaded(BICYCLES.replace(responsiveness=10**9), "id,m1 (s),m2 (s)\nA,1800,3600").case
    assert (case.time_unit, case.orders[0].m2) == ("h", 1)


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Machining (min)", "Machining"),
        ("paint_shop_minutes", "Paint shop"),
        ("Time at Hall D [h]", "Hall D"),
        ("CNC 2 cycle time s/pc", "CNC 2"),
        ("Sägen min pro Stück", "Sägen"),
        ("WeldingTime", "Welding"),
        ("Cut/sew", "Cut/sew"),
        *((it, "") for it in ("m1", "Machine 1", "p1", "time 1", "M1 (min)", "First plant", "column B", "1st op", "")),
        *((it, "") for it in ("Processing time 1", "p1j", "Upstream", "Minutes", "M1 / min", "M1 hh:mm")),
    ],
)
def test_a_title_names_its_plant_unless_it_is_generic(title, name):
    assert plant_in(title, FORM.orders.fields[1]) == name


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (BICYCLES.names, Names(m1="Cutting", m2="Sewing")),
        (BICYCLES.names.replace(manufacturer="Ours"), Names(manufacturer="Ours", m1="Cutting", m2="Sewing")),
        (Names(manufacturer="Ours", m1="Hall 2"), Names(manufacturer="Ours", m1="Hall 2", m2="Sewing")),
    ],
)
def test_headers_replace_a_samples_names_and_not_the_users(before, after):
    content = "id,Cutting (h),Sewing (h)\nA,1,2"
    assert uploaded(BICYCLES.replace(names=before), content, "Cutting (h)", "Sewing (h)").case.names == after


@pytest.mark.parametrize(
    "label", ["Worth of time (€ per hour)", "Trip price ($)", "First plant's hours: from 06:00?", "R&D, 5% of a_b.csv"]
)
def test_an_ordinary_label_has_no_backslash(label):
    assert text.plain_label(label) == label


@pytest.mark.parametrize(
    ("typed", "escaped"),
    [
        ("$a$ _b_", r"\$a\$ \_b\_"),
        ("![x](y) <b> &amp;", r"!\[x\](y) \<b\> \&amp;"),
        ("# a #", r"\# a \#"),
        ("1. a", r"1\. a"),
        ("- a|b", r"\- a\|b"),
    ],
)
def test_markup_is_escaped(typed, escaped):
    assert text.plain(typed) == text.plain_label(typed) == escaped


def test_a_number_keeps_its_unit_on_its_line(monkeypatch):
    monkeypatch.undo()
    assert text.plain("11 h 5 min for 3 hats") == "11\u00a0h 5\u00a0min for 3 hats"
