"""Both plants' working hours and the timetable, before there is any plan."""

import math

from scheduling.charts import closed_time, hover, style
from scheduling.charts.canvas import Bar, Canvas, Mark, Stretch, row_title
from scheduling.charts.style import Figure, escape
from scheduling.common.clock import seconds_in
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.open_time import Period, joined
from scheduling.interstage.hours.working_hours import PLANTS, Plant, as_numbers
from scheduling.wording import hours as words
from scheduling.wording import names, units

_WEEK = 604_800
_DAY_IN_MILLISECONDS = 86_400_000
_MOST_WEEKS = 3
_ROW_HEIGHT = 26
_OPEN = "#77AADD"


def week_strip(case: InterstageCase) -> Figure:
    """The first week, or up to three if the work lasts that long. With no known time unit, cycles stand for weeks."""
    week = _week(case)
    busiest = max(open_time(case, it).first(sum(getattr(order, it) for order in case.orders)) for it in PLANTS)
    end = week * min(max(math.ceil(busiest / week), 1), _MOST_WEEKS)
    canvas = Canvas(case, end, (0, float(end)), end)
    for plant in PLANTS:
        _plant(canvas, case, plant, end)
    if case.regular:
        band = canvas.bands.add(style.coloured("<b>Departures</b>", style.PROVIDER), 16)
        marks = [
            Mark(it.time, band.middle(0), hover.departure(case, it), style.PROVIDER)
            for it in case.regular.departures
            if it.vehicles != 0 and it.time <= end
        ]
        canvas.marks("Departure", marks, "triangle-down", 11 if len(marks) < 60 else 5, key=False)
    if later := joined(it for plant in PLANTS for it in _closures(case, plant) if it[0] >= end):
        more = f", and {units.count(len(later) - 1, 'more time')}" if len(later) > 1 else ""
        text = escape(f"Also closed {units.period(case, *later[0])}{more}")
        corner = {"x": 1, "xref": "paper", "xanchor": "right", "y": 1, "yref": "paper", "yanchor": "bottom"}
        canvas.notes.append({"text": text, "showarrow": False, **corner})
    figure = canvas.figure()
    if figure.layout.xaxis.type == "date":
        days = {"tickformatstops": [], "tickformat": "%a\n%-d %b", "ticklabelmode": "period"}
        figure.update_xaxes(dtick=_DAY_IN_MILLISECONDS, ticklabelstep=round(end / week), overwrite=True, **days)
    return figure.update_xaxes(fixedrange=True)


def _plant(canvas: Canvas, case: InterstageCase, plant: Plant, end: Number) -> None:
    name = names.plant_name(case, plant)
    band = canvas.bands.add(row_title(name, style.MANUFACTURER), _ROW_HEIGHT)
    if (closed := closed_time.pauses(case, plant, 0, end)) is None:
        text = words.of_plant(case, plant)
        canvas.bars(escape(name), band, [Bar(0, end, 0, _OPEN, (text,), hover.card(name, text))])
        return
    bars = [
        Bar(*it, 0, _OPEN, _labels(case, plant, it), hover.card(f"{name} is open", units.period(case, *it)))
        for it in open_time(case, plant).periods(0, end)
    ]
    canvas.bars(escape(name), band, bars)
    canvas.areas("Closed", [Stretch(*it, band.middle(0)) for it in closed], band.height)
    once = [
        Bar(first, min(last, end), 0, style.faded(style.LOSS, 0.6), ("Closed",), hover.card(f"{name} is closed", when))
        for first, last in _closures(case, plant)
        if first < end and (when := units.period(case, first, last))
    ]
    canvas.bars(f"{escape(name)}, closed days", band, once)
    if once:
        canvas.square_key("Closed day", once[0].colour)


def _labels(case: InterstageCase, plant: Plant, period: Period) -> tuple[str, ...]:
    if open_time(case, plant).never_stops:
        return ("Never stops",)
    return words.shift_labels(case, *period)


def _cycle(case: InterstageCase, plant: Plant) -> Hours | None:
    hours = getattr(case.working_hours, plant)
    return as_numbers(hours, case.start, case.time_unit) if hours else None


def _closures(case: InterstageCase, plant: Plant) -> list[Period]:
    return joined(cycle.closed) if (cycle := _cycle(case, plant)) else []


def _week(case: InterstageCase) -> Number:
    cycles = [cycle.every for plant in PLANTS if (cycle := _cycle(case, plant))]
    if seconds := seconds_in(case.time_unit):
        return _WEEK // seconds
    return max(cycles, default=0) or max(sum(order.m1 + order.m2 for order in case.orders), 1)
