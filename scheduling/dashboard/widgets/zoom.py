"""The slider that zooms a Gantt chart to a period."""

import math
from datetime import datetime, timedelta

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.clock import clock_time, elapsed
from scheduling.common.numbers import Number
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import units

_CLOCK_STEPS = [timedelta(minutes=minutes) for minutes in (1, 5, 15, 60, 360, 1_440)]
_SLIDER_YEARS = range(1700, 2200)  # A slider counts microseconds from 1970 in a JavaScript number.


def clock_range(
    case: Case, start: Number | float, end: Number | float, fewest_steps: int
) -> tuple[datetime, datetime, timedelta] | None:
    """The ends and the step of a slider on the calendar; `None` where it has to count in the case's units."""
    first, last = (clock_time(case.start, case.time_unit, time) for time in (start, end))
    if not (first and last and {first.year, last.year} <= set(_SLIDER_YEARS)):
        return None
    steps = [step for step in _CLOCK_STEPS if step <= (last - first) / fewest_steps]
    return (first, last, steps[-1]) if steps else None


def chosen_period(case: Case, until: Number, key: str | None = None, opening: float = 1) -> tuple[float, float] | None:
    """A zoom slider, which opens on the first share `opening` of the time. `None` is all of it."""
    if clock := clock_range(case, 0, until, 50):
        return _clock_period(*clock, case.time_unit, key and f"{key}_{clock}", opening)
    step = 10.0 ** math.floor(math.log10(until / 100))
    end = round(math.ceil(float(until) / step) * step, 12)
    label = plain(units.with_unit("Zoom to a period", case.time_unit))
    start, stop = st.slider(
        label,
        0.0,
        end,
        (0.0, min(end, round(math.ceil(opening * end / step) * step, 12))),
        step,
        format="localized",
        key=key,
    )
    return None if (start, stop) == (0, end) else (start, max(stop, start + step))


def _clock_period(
    first: datetime, finish: datetime, step: timedelta, unit: str, key: str | None, opening: float
) -> tuple[float, float] | None:
    last = first + math.ceil((finish - first) / step) * step
    opened = (first, first + math.ceil(opening * ((last - first) // step)) * step)
    start, stop = st.slider("Zoom to a period", first, last, opened, step, format="ddd D MMM HH:mm", key=key)
    if (start, stop) == (first, last):
        return None
    return float(elapsed(first, unit, start)), float(elapsed(first, unit, max(stop, start + step)))
