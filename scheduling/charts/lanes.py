"""The rows of a Gantt chart: things that do not overlap in time share a lane."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from scheduling.common.numbers import Number


def share_lanes(spans: Sequence[tuple[Number, Number]]) -> list[int]:
    """The lowest free lane for each (start, end). It uses as few lanes as possible.

    >>> share_lanes([(0, 4), (1, 2), (2, 5), (4, 6)])
    [0, 1, 1, 0]
    """
    lanes = [0] * len(spans)
    free: list[int] = []
    busy: list[tuple[Number, bool, int]] = []
    for index in sorted(range(len(spans)), key=lambda index: spans[index][0]):
        start, end = spans[index]
        # A span of no length keeps its lane for that instant, or the next one would hide it.
        while busy and busy[0][:2] <= (start, False):
            heapq.heappush(free, heapq.heappop(busy)[2])
        lanes[index] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (end, end == start, lanes[index]))
    return lanes


@dataclass(frozen=True)
class Band:
    """One labelled row, in pixels from the top of the chart, split evenly into lanes."""

    label: str
    top: float
    height: float
    lanes: int = 1

    @property
    def lane_height(self) -> float:
        return self.height / self.lanes

    def middle(self, lane: int) -> float:
        return self.top + (lane + 0.5) * self.lane_height


class Bands(list[Band]):
    """The rows of one chart, from the top down."""

    GAP = 10

    @property
    def bottom(self) -> float:
        return self[-1].top + self[-1].height + self.GAP / 2 if self else 0

    def add(self, label: str, height: float, lanes: int = 1, *, headroom: float = 0) -> Band:
        self.append(Band(label, self.bottom + self.GAP / 2 + headroom, height, lanes))
        return self[-1]
