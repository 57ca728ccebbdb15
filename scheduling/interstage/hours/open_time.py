"""The step between elapsed time and the time that a plant has been open. Both ways are monotone."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from scheduling.common.numbers import Number, simplest

Period = tuple[Number, Number]


class OpenTime:
    """A plant that works in the `open` periods of a cycle, but for the `closed` ones. `ALWAYS` never stops."""

    def __init__(self, every: Number, open: Iterable[Period], closed: Iterable[Period] = ()) -> None:
        open, closed = list(open), list(closed)
        # A period that runs into the next cycle has not begun before time 0.
        over = [(0, end - every) for _, end in open if end > every]
        self._every, self._closed = every, joined([*closed, *over])
        self._open = joined([*((start, min(end, every)) for start, end in open), *over])
        self._starts = [start for start, _ in self._open]
        self._before = [0, *accumulate(end - start for start, end in self._open)]
        self._closings = [start for start, _ in self._closed]
        self._lost = [0, *accumulate(self._in_cycles(end) - self._in_cycles(start) for start, end in self._closed)]
        self.never_stops = self._before[-1] == every and not self._closed
        self._worked_at_closings = [self.worked(start) for start in self._closings]

    def worked(self, time: Number) -> Number:
        """How long the plant has been open by `time`."""
        if self.never_stops:
            return time
        if (at := bisect_right(self._closings, time)) and time < self._closed[at - 1][1]:
            return simplest(self._in_cycles(self._closings[at - 1]) - self._lost[at - 1])
        return simplest(self._in_cycles(time) - self._lost[at])

    def first(self, work: Number) -> Number:
        """The earliest time by which it has been open for `work`: at closing time, if that is just enough."""
        if self.never_stops or work <= 0:
            return work
        cycles, rest = divmod(work + self._lost[bisect_left(self._worked_at_closings, work)], self._before[-1])
        cycles, rest = (cycles, rest) if rest else (cycles - 1, self._before[-1])
        return self._moment(cycles, rest, bisect_left(self._before, rest) - 1)

    def last(self, work: Number) -> Number:
        """The latest time by which it has been open for no more than `work`: when further work would start."""
        if self.never_stops or work < 0:
            return work
        cycles, rest = divmod(work + self._lost[bisect_right(self._worked_at_closings, work)], self._before[-1])
        return self._moment(cycles, rest, bisect_right(self._before, rest) - 1)

    def span(self, ready: Number, work: Number) -> Period:
        """When work that may begin at `ready` starts and ends. Work of zero length is done at once, open or not."""
        if self.never_stops or not work:
            return ready, ready + work
        done = self.worked(ready)
        return self.last(done), self.first(done + work)

    def periods(self, start: Number, end: Number) -> Iterator[Period]:
        """The open periods between two times."""
        if self.never_stops:
            yield from [(start, end)] * (start < end)
            return
        while (start := self.last(self.worked(start))) < end:
            stop = self._next_closing(start, end)
            yield start, stop
            start = stop

    def pauses(self, start: Number, end: Number) -> Iterator[Period]:
        """The closed periods between two times."""
        for opens, closes in (*self.periods(start, end), (end, end)):
            if start < opens:
                yield start, opens
            start = closes

    def count_periods(self, end: Number) -> int:
        """At least as many as there are open periods up to `end`."""
        return 1 if self.never_stops else (end // self._every + 1) * len(self._open) + len(self._closed)

    def _in_cycles(self, time: Number) -> Number:
        """The time open by then, were there no closed periods."""
        cycles, rest = divmod(time, self._every)
        at = bisect_right(self._starts, rest)
        unused = max(0, self._open[at - 1][1] - rest) if at else 0
        return cycles * self._before[-1] + self._before[at] - unused

    def _moment(self, cycles: Number, rest: Number, period: int) -> Number:
        return simplest(cycles * self._every + self._starts[period] + rest - self._before[period])

    def _next_closing(self, time: Number, latest: Number) -> Number:
        """For a time at which the plant is open. A night shift runs on into the next cycle."""
        at = bisect_right(self._closings, time)
        closing = min([latest, *self._closings[at : at + 1]])
        if self._before[-1] == self._every:
            return closing
        cycles, rest = divmod(time, self._every)
        end = self._open[bisect_right(self._starts, rest) - 1][1]
        runs_on = self._open[0][1] if end == self._every and not self._starts[0] else 0
        return min(closing, simplest(cycles * self._every + end + runs_on))


def joined(periods: Iterable[Period]) -> list[Period]:
    """In order, with those that touch or overlap as one."""
    found: list[Period] = []
    for start, end in sorted(periods):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def first_overlap(periods: Sequence[Period], every: Number) -> tuple[int, int] | None:
    """The places of two periods of a cycle that overlap, also across its end."""
    order = sorted(range(len(periods)), key=periods.__getitem__)
    starts = [*(periods[at][0] for at in order[1:]), periods[order[0]][0] + every]
    following = [*order[1:], order[0]]
    return next(
        ((at, other) for at, other, start in zip(order, following, starts, strict=True) if periods[at][1] > start), None
    )


ALWAYS = OpenTime(1, [(0, 1)])
