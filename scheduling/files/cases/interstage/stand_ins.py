"""Other assumed terms in place of those that plainly cannot suit the orders. What the user gave is never changed."""

import math
from contextlib import suppress
from fractions import Fraction

from scheduling.common.case import Departure
from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import value_at, with_value
from scheduling.common.numbers import Number, simplest
from scheduling.files.tables.calendar import DEPARTURE_TIMES
from scheduling.interstage.case import InterstageCase, has_due_dates, has_hours, load_unit, open_time
from scheduling.interstage.hours.working_hours import PLANTS

TIMETABLE = "regular.departures"
TWO_SHIFTS = "Mon-Fri 06:00-22:00"

_FEWEST_DEPARTURES, _MOST_DEPARTURES = 4, 60
_ROUND_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240, 480)  # Each divides a shift, so the times repeat every day.
_FAR_APART = 3  # Figures that differ by more than this factor were meant for another kind of plant.


def suited(case: InterstageCase, before: InterstageCase) -> InterstageCase:
    """`before` had the orders that the terms were meant for."""
    fitted = case
    with suppress(InvalidInputError):  # Past one of a case's limits, the terms stay as they were by then.
        fitted = _with_capacities(fitted, before)
        fitted = _with_hours(fitted)
        if needs_timetable(fitted) or fitted.working_hours != case.working_hours:
            fitted = with_timetable(fitted)
        fitted = _with_fleet(fitted)
    return fitted


def counts_another_load(before: InterstageCase, case: InterstageCase) -> bool:
    return load_unit(before).casefold().rstrip("s") != load_unit(case).casefold().rstrip("s")


def needs_timetable(case: InterstageCase) -> bool:
    """Whether the assumed one ends before the orders are made, begins after that, or has too few places."""
    if not (case.regular and TIMETABLE in case.assumed):
        return False
    departures, capacity = case.regular.departures, case.regular.capacity
    times, made = [it.time for it in departures], open_time(case, "m1").first(_work(case))
    vehicles = sum(math.inf if it.vehicles is None else it.vehicles for it in departures)
    return not times or max(times) < made or 0 < made < min(times) or vehicles < _loads(case, capacity)


def with_timetable(case: InterstageCase) -> InterstageCase:
    """A departure about whenever a vehicle's load is made, and an assumed promise that lets orders wait for it."""
    if not (case.regular and TIMETABLE in case.assumed):
        return case
    work, loads = _work(case) or 1, _loads(case, case.regular.capacity)
    period = _round_period(case, Fraction(work) / min(max(loads, _FEWEST_DEPARTURES), _MOST_DEPARTURES))
    needed = math.ceil(work / period)
    times = (open_time(case, "m1").first(simplest(period * turn)) for turn in range(1, needed + 2))
    wait = simplest(period + case.regular.travel)
    anchors = {column: anchor for column, anchor in case.clock_times.items() if column != DEPARTURE_TIMES}
    anchors |= {DEPARTURE_TIMES: "week"} if case.start and has_hours(case) else {}
    departures = tuple(Departure(time=it, vehicles=math.ceil(loads / needed)) for it in times)
    case = _assume(case.replace(clock_times=anchors), TIMETABLE, departures)
    if case.responsiveness is not None and not wait <= case.responsiveness <= _FAR_APART * wait:
        case = _assume(case, "responsiveness", wait)
    return case


def _assume(case: InterstageCase, path: str, value: object) -> InterstageCase:
    return with_value(case, path, value).replace(assumed=case.assumed) if path in case.assumed else case


def _with_capacities(case: InterstageCase, before: InterstageCase) -> InterstageCase:
    """A vehicle holds as many average orders as it did, and any one order."""
    growth = _mean_size(case) / _mean_size(before)
    if not counts_another_load(before, case) and 1 / _FAR_APART <= growth <= _FAR_APART:
        return case
    for path in ("regular.capacity", "express.capacity"):
        if capacity := value_at(before, path):
            places = max(round(capacity * growth), *(order.size for order in case.orders))
            step = 10 ** max(0, len(str(places)) - 2)
            case = _assume(case, path, math.ceil(places / step) * step)
    return case


def _with_hours(case: InterstageCase) -> InterstageCase:
    """Dates on a calendar mean nights and weekends, unless only plants that never stop could keep them."""
    if not (has_due_dates(case) and case.start and seconds_in(case.time_unit)):
        return case
    in_shifts = never_stopping = case
    for plant in PLANTS:
        in_shifts = _assume(in_shifts, f"working_hours.{plant}", getattr(case.working_hours, plant) or TWO_SHIFTS)
        never_stopping = _assume(never_stopping, f"working_hours.{plant}", None)
    return next(filter(_could_keep_due_dates, (in_shifts, never_stopping)), in_shifts)


def _with_fleet(case: InterstageCase) -> InterstageCase:
    """Express vehicles that cannot keep up with the first plant would leave a promise out of reach."""
    if (express := case.express) is None or express.vehicles is None:
        return case
    loads, turn = _loads(case, express.capacity), express.travel + express.return_time
    is_too_small = loads > express.vehicles and loads * turn > express.vehicles * _work(case)
    return _assume(case, "express.vehicles", None) if is_too_small else case


def _could_keep_due_dates(case: InterstageCase) -> bool:
    """By earliest due date, with each order carried at once. It is a guess, not a proof."""
    travel = min(mode.travel for mode in (case.regular, case.express) if mode)
    first, second = (open_time(case, plant) for plant in PLANTS)
    made: Number = 0
    finished: Number = 0
    for due, m1, m2 in sorted((it.due, it.m1, it.m2) for it in case.orders if it.due is not None):
        made = first.span(made, m1)[1]
        finished = second.span(max(finished, made + travel), m2)[1]
        if finished > due:
            return False
    return True


def _round_period(case: InterstageCase, rough: Fraction) -> Fraction:
    """The longest round length of time up to `rough`."""
    seconds = seconds_in(case.time_unit) or 0
    if 0 < seconds <= 3_600 and (minutes := rough * seconds / 60) >= 1:
        day = 960 if has_hours(case) else 1_440
        return Fraction(60 * (minutes // day * day or max(it for it in _ROUND_MINUTES if it <= minutes)), seconds)
    digit = Fraction(10) ** math.floor(math.log10(rough))
    return max(1, rough // digit) * digit


def _work(case: InterstageCase) -> Number:
    return sum(order.m1 for order in case.orders)


def _loads(case: InterstageCase, capacity: int | None) -> int:
    return math.ceil(Fraction(sum(order.size for order in case.orders), capacity)) if capacity else 1


def _mean_size(case: InterstageCase) -> Fraction:
    return Fraction(sum(order.size for order in case.orders), len(case.orders))
