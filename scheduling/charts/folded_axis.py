"""A time axis on which closed time takes little room or none."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime, time
from fractions import Fraction
from itertools import accumulate

from scheduling.charts import style
from scheduling.charts.time_axis import TimeAxis
from scheduling.common.case import Case
from scheduling.common.clock import clock_time, elapsed, seconds_in
from scheduling.common.numbers import Number
from scheduling.interstage.hours.open_time import Period
from scheduling.wording import units

_CLOCK_STEPS = [60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)]  # Seconds.
_TICK_PIXELS = 70  # Between ticks, so that "Wed 24 Mar" fits.
_SAME_DAY_PIXELS = 48  # Of two ticks on one day, only the first has the date.
_MOST_DAYS_WITH_HOURS = 2  # On a narrow page. It knows the ticks that it can hide by the style below.
_SPARE = '<span style="font-variant:normal">{}</span>'


class FoldedAxis(TimeAxis):
    """Each of the `folds`, which lie in order from `start` to `end`, is drawn `kept` time units long.

    Its ticks have room on a plot of `width` pixels.
    """

    def __init__(
        self,
        case: Case,
        start: float,
        end: float,
        folds: Sequence[Period],
        kept: float = 0,
        width: float = style.PLOT_WIDTH,
    ) -> None:
        super().__init__(case, start, end, end)
        self.folds, self._kept, self._width = folds, kept, width
        self._starts = [float(first) for first, _ in folds]
        self._saved = [0.0, *accumulate(float(last - first) - kept for first, last in folds)]

    def at(self, time: Number | float) -> float:
        if not (count := bisect_right(self._starts, float(time))):
            return float(time)
        first, last = self.folds[count - 1]
        if time >= last:
            return float(time) - self._saved[count]
        return float(first) - self._saved[count - 1] + self._kept * float((time - first) / (last - first))

    def drawn(self, start: Number | float, end: Number | float) -> float:
        return self.at(end) - self.at(start)

    def length(self, duration: Number | float) -> float:
        return float(duration)

    def at_pixel(self, pixel: float) -> float:
        return self._range[0] + pixel / style.PLOT_WIDTH * self.drawn(*self._range)

    def layout(self) -> dict[str, object]:
        times = self.ticks()
        look = {"tickvals": [self.at(it) for it in times], "range": [self.at(it) for it in self._range]}
        if self._origin is None:
            title = style.time_title(self._case, "Time")
            return {**look, "ticktext": [units.number(it) for it in times], "title": {"text": title}}
        texts, day = [], None
        for when in filter(None, (clock_time(self._origin, self._case.time_unit, it) for it in times)):
            texts.append(f"{when:%H:%M}" + ("" if when.date() == day else f"<br>{when:%a} {when.day} {when:%b}"))
            day = when.date()
        if sum("<br>" in text for text in texts) > _MOST_DAYS_WITH_HOURS:
            texts = [text if "<br>" in text else _SPARE.format(text) for text in texts]
        return {**look, "ticktext": texts}

    def ticks(self) -> list[Number]:
        """Where each fold ends, then round times between them, as far as there is room."""
        step, zero = self._step()
        edges = [Fraction(self._range[0]), *(edge for fold in self.folds for edge in fold), Fraction(self._range[1])]
        round_times = [
            zero + count * step
            for first, last in zip(edges[::2], edges[1::2], strict=True)
            for count in range(math.ceil((first - zero) / step), math.ceil((last - zero) / step))
        ]
        chosen: list[Number] = []
        for tick in (*(last for _, last in self.folds if last < self._range[1]), *round_times):
            if all(self._have_room(tick, other) for other in chosen):
                chosen.append(tick)
        return sorted(chosen)

    def _have_room(self, tick: Number, other: Number) -> bool:
        one, two = (clock_time(self._origin, self._case.time_unit, it) for it in (tick, other))
        room = _SAME_DAY_PIXELS if one and two and one.date() == two.date() else _TICK_PIXELS
        return abs(self.pixel(tick) - self.pixel(other)) * self._width / style.PLOT_WIDTH >= room

    def _step(self) -> tuple[Number, Number]:
        """The distance between round times, and one of them."""
        least = self.drawn(*self._range) * _TICK_PIXELS / self._width
        if self._origin is None:
            power = Fraction(10) ** math.floor(math.log10(least))
            return next(power * it for it in (1, 2, 5, 10) if power * it >= least or it == 10), 0
        seconds, midnight = seconds_in(self._case.time_unit) or 1, datetime.combine(self._origin.date(), time())
        step = next((it for it in _CLOCK_STEPS if it >= least * seconds), 86_400 * math.ceil(least * seconds / 86_400))
        return Fraction(step, seconds), elapsed(self._origin, self._case.time_unit, midnight)
