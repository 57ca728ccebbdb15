"""What is left to search of one mix of trips."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from scheduling.common.kernel import Records
from scheduling.interstage.solvers.front.trip_model.branches import Failures
from scheduling.interstage.solvers.front.trip_model.pattern import any_trips
from scheduling.interstage.solvers.front.trip_model.state import Findings, Task
from scheduling.interstage.solvers.front.trip_model.transport import Mix, Transport
from scheduling.interstage.solvers.instance import NEVER

# A search of a pattern then takes minutes. It is far from overflow.
_HIGHEST_LEVEL = 16
# A gap this many times as wide gets twice the effort. The widest gap is the one that is reported, so it gets the most.
_GAP_A_LEVEL = 1.3


@dataclass(order=True, slots=True)
class Part:
    """Some patterns, or one. `floor` is on the idle time, and its next search gets the effort doubled `level` times."""

    floor: int
    age: int  # The newest goes first among equals, as it is the nearest to a pattern.
    trips: Records = field(compare=False)
    is_pattern: bool = False
    level: int = 0
    searches: int = 0


class Parts:
    """No plan of the mix has less idle time than `known_floor`, and those below `ceiling` are in one of the parts."""

    def __init__(self, transport: Transport, mix: Mix) -> None:
        self.mix, self.known_floor, self.ceiling = mix, -NEVER, NEVER
        self._given_up = NEVER
        self.failures = Failures(*(np.ones(size, np.int64) for size in (sum(mix), len(transport.turns), sum(mix))))
        self._by_level: dict[int, list[Part]] = defaultdict(list)
        self._add(Part(-NEVER, 0, any_trips(transport, mix)))

    def __len__(self) -> int:
        return sum(map(len, self._by_level.values()))

    def _add(self, part: Part) -> None:
        if part.floor < self.ceiling:
            heapq.heappush(self._by_level[part.level], part)

    @property
    def floor(self) -> int:
        return max(
            self.known_floor,
            min([self.ceiling, self._given_up, *(parts[0].floor for parts in self._by_level.values() if parts)]),
        )

    def widest_gap(self, end: int) -> tuple[float, int]:
        """Of a part up to `end`, weighed against its effort, and that part's level. The gap is 0 if there is none."""
        end = min(end, self.ceiling)
        gaps = [
            ((end - max(parts[0].floor, self.known_floor)) / _GAP_A_LEVEL**level, level)
            for level, parts in self._by_level.items()
            if parts
        ]
        return max([(0.0, 0), *gaps])

    def take(self, level: int) -> Part:
        part = heapq.heappop(self._by_level[level])
        part.floor = max(part.floor, self.known_floor)
        return part

    def note(self, part: Part, task: Task, found: Findings) -> None:
        """Put back what a search has left of a part that was taken. Old failures count ever less."""
        self.failures = Failures(*(counts - counts // 4 for counts in found.failures))
        if found.whole <= task.cutoff:
            self.ceiling = min(self.ceiling, found.whole)
        if part.is_pattern:
            part.floor, part.searches = max(part.floor, found.floor), part.searches + 1
            part.level = min(part.level + (part.floor <= task.cutoff), _HIGHEST_LEVEL)
            if part.floor <= task.cutoff < found.whole and found.steps < task.effort:
                self._given_up = min(self._given_up, part.floor)  # More effort cannot mend rounding errors.
            else:
                self._add(part)
        else:
            for (floor, is_pattern), trips in zip(found.parts.tolist(), found.trips_of_parts, strict=True):
                self._add(Part(floor, -task.seed, trips.copy(), bool(is_pattern)))

    def drop_half(self) -> None:
        """To bound the memory. The floor can then rise only to that of the parts that are dropped."""
        everything = sorted(part for parts in self._by_level.values() for part in parts)
        self.ceiling = min(self.ceiling, everything[len(everything) // 2].floor)
        self._by_level.clear()
        for part in everything:
            self._add(part)
