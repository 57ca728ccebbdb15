"""The time axis of a schedule: the calendar where the case has one, and else the case's own units."""

from datetime import timedelta

from scheduling.charts import style
from scheduling.common.case import Case
from scheduling.common.clock import clock_time, seconds_in
from scheduling.common.numbers import Number

_MINUTE, _DAY = 60_000, 86_400_000
# By the milliseconds between ticks. Plotly writes a second line only where it changes.
_TICK_FORMATS = [
    {"dtickrange": [None, 999], "value": "%H:%M:%S.%L\n%a %-d %b"},
    {"dtickrange": [999, _MINUTE - 1], "value": "%H:%M:%S\n%a %-d %b"},
    {"dtickrange": [_MINUTE - 1, _DAY - 1], "value": "%H:%M\n%a %-d %b"},
    {"dtickrange": [_DAY - 1, None], "value": "%a %-d\n%b %Y"},
]


class TimeAxis:
    """Places the times from `start` to `end`. No time after `latest` is asked for."""

    def __init__(self, case: Case, start: float, end: float, latest: Number | float) -> None:
        self._case, self._range = case, (start, end)
        on_calendar = all(clock_time(case.start, case.time_unit, time) for time in (start, max(end, latest) + 1))
        self._origin = case.start if on_calendar else None
        self._scale = 1_000 * (seconds_in(case.time_unit) or 0) if on_calendar else 1

    def at(self, time: Number | float) -> float | str:
        """A date is text, since Plotly would shift a number by the viewer's time zone."""
        if self._origin is None:
            return float(time)
        return (self._origin + timedelta(milliseconds=self.length(time))).isoformat(" ")

    def length(self, duration: Number | float) -> float:
        return float(duration * self._scale)

    def drawn(self, start: Number | float, end: Number | float) -> Number | float:
        """How much of the axis lies between two times, in the case's units."""
        return end - start

    def pixel(self, time: Number | float) -> float:
        return float(self.drawn(self._range[0], time) / self.drawn(*self._range)) * style.PLOT_WIDTH

    def at_pixel(self, pixel: float) -> float | str:
        return self.at(self._range[0] + pixel / style.PLOT_WIDTH * self.drawn(*self._range))

    def layout(self) -> dict[str, object]:
        in_view = [self.at(time) for time in self._range]
        if self._origin is None:
            return {"title": {"text": style.time_title(self._case, "Time")}, "range": in_view}
        return {"type": "date", "tickformatstops": _TICK_FORMATS, "tickangle": 0, "range": in_view}
