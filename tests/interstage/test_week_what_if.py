"""Changed terms in a case with working hours, sizes and due dates."""

from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, single_changes
from scheduling.interstage.case import open_time
from scheduling.interstage.hours.working_hours import as_numbers
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording.differences import differences
from scheduling.wording.what_if import terms

WEEKDAY_TRUCKS = [24 * day + hour for day in (0, 1, 2, 3, 4, 7) for hour in (10, 23)]


def week(hours="Mon-Fri 06:00-22:00", **changes):
    fields = {
        "time_unit": "h",
        "start": "2026-03-02T00:00",
        "working_hours": {"m1": hours, "m2": hours},
        "orders": [{"id": "A", "m1": 1, "m2": 81, "size": 900, "due": 400}],
        "load_unit": "kg",
        "regular": {"capacity": 1000, "travel": 1, "cost": 9, "departures": [{"time": it} for it in WEEKDAY_TRUCKS]},
    }
    return InterstageCase(**fields | changes)


@pytest.mark.parametrize(
    ("hours", "term", "value", "expected"),
    [
        ("Mon-Fri 6-14 and 14:30-22", "m1-overtime", 1, "Mon-Fri 06:00-14:00 and 14:30-23:00"),
        ("daily 22:00-06:00", "m1-overtime", 1.5, "daily 22:00-07:30"),
        ("Mon-Tue 0:30-24", "m1-overtime", 1, "Mon 00:30-00:30, Tue 00:30-24:00, Wed 00:00-01:00"),
        ("Mon-Fri 7-15, closed 6.3.2026", "m1-saturday", 8, "Mon-Sat 07:00-15:00, closed 2026-03-06"),
        ("Mon-Thu 6-22, Fri 8-12", "saturday", 6, "Mon-Thu 06:00-22:00, Fri 08:00-12:00, Sat 08:00-14:00"),
        ("Mon-Fri 22-6", "m1-saturday", 8, "Mon-Sat 22:00-06:00"),
    ],
)
@pytest.mark.parametrize("start", ["2026-03-02T00:00", "2026-03-04T03:00", "2026-03-05T09:00"])
def test_more_hours_stay_text_and_are_the_same_as_numbers(hours, term, value, expected, start):
    case = week(hours, start=start)
    changed = TERMS[term].apply(case, value)
    assert changed.working_hours.m1 == expected
    assert changed.working_hours.m2 == (expected if term == "saturday" else hours)
    numeric = TERMS[term].apply(week(as_numbers(hours, case.start, "h"), start=start), value)
    assert list(open_time(numeric, "m1").periods(0, 500)) == list(open_time(changed, "m1").periods(0, 500))


@pytest.mark.parametrize(
    ("case", "offered"),
    [
        (week("Mon-Sat 6-22"), ["m1-overtime"]),
        (week("24/7"), []),
        (week({"every": 168, "open": [[6, 14]]}, start=None), ["m1-overtime"]),
        (week({"every": 24, "open": [[6, 14]]}, time_unit=""), []),
    ],
)
def test_more_hours_are_offered_only_where_they_can_be_told(case, offered):
    assert [name for name in ("m1-overtime", "m1-saturday") if TERMS[name].applies(case)] == offered


@settings(max_examples=50)
@given(st.sampled_from(["timetable-period", "timetable-offset"]), st.integers(1, 60), st.booleans())
def test_no_truck_comes_onto_a_day_that_has_none(term, value, is_earlier):
    case = TERMS[term].apply(week(), -value if is_earlier and term.endswith("offset") else value)
    days = {(case.start + timedelta(hours=float(it.time))).day for it in case.regular.departures}
    assert days
    assert days <= {2, 3, 4, 5, 6, 9}


def test_without_hours_a_truck_on_a_further_day_is_named():
    assert "days that have no departure" in terms.consequence(week(None), "timetable-offset", 2)
    assert not terms.consequence(week(None), "timetable-offset", -2)


def test_changes_are_valued_in_todays_working_time():
    """Today M2 works from Monday 11:00 until the next Monday at 12:00."""
    found = {it.term: (it.value, it.saving) for it in single_changes(week()).ranked(10)}
    assert found["m2-overtime"] == (1, 50)  # Until Monday 07:00.
    assert found["m2-saturday"] == found["saturday"] == (8, 60)  # Until Saturday 12:00, and not 48 hours' worth.
    assert found["m1-overtime"] == (1, 0)
    assert found["regular-capacity"] == (1100, 0)


def test_differences_name_hours_sizes_and_due_dates():
    case = week(as_numbers("Mon-Fri 6-22", week().start, "h"))
    other = TERMS["m2-overtime"].apply(case, 1).replace(orders=[case.orders[0].replace(size=950, due=None)])
    assert differences([case, other]) == {
        "Second plant's hours": ["Mon-Fri 06:00-22:00", "Mon-Fri 06:00-23:00"],
        "Sizes": ["900 kg in all", "950 kg in all"],
        "Due dates": ["1 order, due by Wed 18 Mar 16:00", "none"],
    }
