"""Working hours, as numbers and as text."""

from datetime import datetime, timedelta
from itertools import accumulate, groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import Hours, InvalidInputError, Order, Plan, Trip, check_plan
from scheduling.interstage.case import open_time
from scheduling.interstage.hours.open_time import OpenTime

MONDAY = datetime(2026, 3, 2)
SPAN = 200


@st.composite
def hours(draw):
    every = draw(st.integers(2, 12))
    cuts = sorted(draw(st.sets(st.integers(0, every), min_size=2, max_size=6)))
    shift = draw(st.integers(0, every - 1 - cuts[len(cuts) // 2 * 2 - 2]))
    closed = st.tuples(st.integers(0, 40), st.integers(1, 15)).map(lambda it: (it[0], sum(it)))
    periods = [(start + shift, end + shift) for start, end in zip(cuts[::2], cuts[1::2], strict=False)]
    return Hours(every=every, open=periods, closed=draw(st.lists(closed, max_size=3)))


@given(hours())
def test_the_arithmetic_agrees_with_counting_hour_by_hour(hours):
    def is_open(hour):
        in_a_period = any(hour >= start and (hour - start) % hours.every < end - start for start, end in hours.open)
        return in_a_period and not any(start <= hour < end for start, end in hours.closed)

    plant, worked = OpenTime(hours.every, hours.open, hours.closed), [0, *accumulate(map(is_open, range(SPAN)))]
    assert [plant.worked(time) for time in range(SPAN + 1)] == worked
    for work in range(worked[-1]):
        times = [time for time, done in enumerate(worked) if done == work]
        assert (plant.first(work), plant.last(work)) == (times[0], times[-1])
    runs = [(is_it, list(run)) for is_it, run in groupby(range(3, SPAN), is_open)]
    assert list(plant.periods(3, SPAN)) == [(run[0], run[-1] + 1) for is_it, run in runs if is_it]
    assert list(plant.pauses(3, SPAN)) == [(run[0], run[-1] + 1) for is_it, run in runs if not is_it]


@given(hours())
def test_hours_read_back_from_their_line(five_orders, hours):
    assert five_orders.replace(working_hours={"m1": str(hours)}).working_hours.m1 == hours


def week(case, text, start=MONDAY, days=7):
    case = case.replace(time_unit="h", start=start, working_hours={"m1": text})
    return list(open_time(case, "m1").periods(0, 24 * days))


@pytest.mark.parametrize(
    ("text", "days", "periods"),
    [
        ("Mon-Fri 06:00-22:00, Sat 06:00-12:00, closed 2026-03-03 to 2026-03-06", 7, [(6, 22), (126, 132)]),
        ("daily 22:00-06:00", 2, [(0, 6), (22, 30), (46, 48)]),
        ("Mo, Mi 6-14 and 14:30-22:00", 7, [(6, 14), (14.5, 22), (54, 62), (62.5, 70)]),
        ("weekdays from 7am to 3:30pm; closed 2026-03-02 12:00-24:00", 2, [(7, 12), (31, 39.5)]),
        ("Mon-Fri", 7, [(0, 120)]),
        ("Mon-Sat 24h, Sun closed", 8, [(0, 144), (168, 192)]),
        ("0600-1400 except Tue-Sun", 7, [(6, 14)]),
        ("closed 03.03.2026, 2026-03-05", 5, [(0, 24), (48, 72), (96, 120)]),
        ("24/7", 1, [(0, 24)]),
    ],
)
def test_hours_as_planners_write_them(five_orders, text, days, periods):
    assert week(five_orders, text, days=days) == periods


def test_hours_stay_on_the_clock_when_the_start_moves(five_orders):
    assert week(five_orders, "Mon-Fri 06:00-22:00", MONDAY + timedelta(days=4, hours=8), 4) == [
        (0, 14),
        (70, 86),
        (94, 96),
    ]


@pytest.mark.parametrize(
    ("hours", "message"),
    [
        ({"every": 24, "open": []}, "working_hours, m1: the plant never opens"),
        ({"every": 24, "open": [[6, 14], [13, 22]]}, "6 to 14 and 13 to 22 overlap"),
        ({"every": 24, "open": [[5, 14], [22, 30]]}, "22 to 30 and 5 to 14 overlap"),
        ({"every": 24, "open": [[14, 6]]}, "does not end after it starts"),
        ({"every": 24, "open": [[25, 26]]}, "does not fit the cycle"),
        ({"every": 0, "open": [[0, 1]]}, '"every" is 0'),
        ({"every": 24, "open": [[-1, 1]]}, "working_hours, m1, open, row 1, row 1: found -1"),
        ({"every": 0.0001, "open": [[0, 0.00005]]}, "more than 100,000 open periods"),
        ("Mon-Fri 06:00-22:00, Fri 20:00-23:00", "Fri 06:00-22:00 and Fri 20:00-23:00 overlap"),
        ("Mon 6-14, closed Mon", "never opens"),
        ("Mon-Fri 6-25", '"25" is not a clock time'),
        ("mostly mornings", 'cannot read "mostly mornings"'),
        ("Mon-Fri 6-22, closed 12:00-12:30", "closed times need a date"),
        ("closed 2026-02-30", "is not a date"),
        (7, "expected hours such as"),
    ],
)
def test_wrong_hours_are_named(five_orders, hours, message):
    with pytest.raises(InvalidInputError, match=message):
        five_orders.replace(time_unit="h", start=MONDAY, working_hours={"m1": hours})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"working_hours": {"m2": "Mon-Fri 6-22"}}, "working_hours, m2: hours on the clock need a start"),
        ({"orders": [{"id": "A", "m1": 1, "m2": 1, "size": 0}]}, "size: found 0, expected a whole number from 1"),
        ({"orders": [{"id": "A", "m1": 1, "m2": 1, "due": -1}]}, "due: found -1"),
        ({"orders": [{"id": "A", "m1": 1, "m2": 1, "size": 10**6}]}, "do sizes and capacities count the same unit"),
    ],
)
def test_other_bad_weeks_are_named(five_orders, changes, message):
    with pytest.raises(InvalidInputError, match=message):
        five_orders.replace(**changes)


def test_the_checker_follows_hours_split_orders_and_due_dates(five_orders):
    day = {"every": 24, "open": [[6, 14]]}
    orders = [Order(id="A", m1=10, m2=8, size=2, due=62), Order(id="B", m1=0, m2=0)]
    case = five_orders.replace(orders=orders, regular=None, working_hours={"m1": day, "m2": day})

    def faults(first, second, makespan, loads=(1,)):
        trips = (Trip("express", first, ("A",), loads), Trip("express", second, ("A",), (1,)))
        return check_plan(case, Plan(makespan, 21, ("A", "B"), (*trips, Trip("express", 32, ("B",), (1,)))))

    assert faults(32, 40, 62) == []  # Made on the second morning, and finished exactly at closing time.
    assert faults(31, 40, 62) == ["Order A leaves at 31, and is not made until 32."]
    assert faults(32, 50, 79) == ["Order A is finished at 79, and is due at 62."]
    assert faults(32, 40, 62, (2,)) == ["Order A has 2 units, and its trips carry 3."]
