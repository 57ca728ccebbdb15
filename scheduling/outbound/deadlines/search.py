"""The fewest trips when production and delivery are planned together."""

from collections.abc import Callable
from itertools import count

from scheduling.common.control import Control
from scheduling.outbound.deadlines.backward import Loader, earliest_departures
from scheduling.outbound.deadlines.machine import Jobs, Stretch
from scheduling.outbound.deadlines.trips import Trips

# In mean processing times. What suits a case is not known beforehand.
_FORESIGHTS = (2.0, 0.3, 8.0, 30.0, 0.8, 100.0)
_SHARE_FOR_THE_BOUND = 0.5


class Search:
    """`best` starts as the separate plan, so coordinating never does worse. No plan has fewer than `floor` trips."""

    def __init__(self, control: Control, jobs: Jobs, best: Trips, on_change: Callable[[], None]) -> None:
        self.best = best
        self.floor = -(-len(jobs) // jobs.capacity)
        self._control, self._jobs, self._on_change = control, jobs, on_change

    @property
    def _is_over(self) -> bool:
        return len(self.best) <= self.floor or self._control.stopped

    def run(self, schedule: list[Stretch] | None, *, split_delivery: bool) -> None:
        """`schedule` meets the deadlines without interruptions; it is `None` when production may be split."""
        control, jobs = self._control, self._jobs
        if self._is_over:
            return
        with control.part(_SHARE_FOR_THE_BOUND) as part:
            floors = earliest_departures(part, jobs, unsplit=schedule is not None)
        self.floor = max(self.floor, len(floors))
        self._on_change()
        mean = max(1, sum(jobs.work) / len(jobs))
        for round_ in count():
            for seed, foresight in enumerate(_FORESIGHTS * (1 + round_), 100 * round_):
                if self._is_over:
                    return
                loader = Loader(control, jobs, foresight * mean, seed if round_ else 0)
                self._keep(loader.unsplit(schedule, 4 * len(jobs) * (1 + round_)) if schedule else loader.split())
            self._ask_model(floors, 3 ** min(round_, 8) / 8, schedule is not None, split_delivery)

    def _keep(self, trips: Trips | None) -> None:
        if trips and len(trips) < len(self.best):
            self.best = trips
        self._on_change()

    def _ask_model(self, floors: list[int], work: float, unsplit: bool, split_delivery: bool) -> None:
        while not self._is_over:
            from scheduling.outbound.deadlines import exact  # The general solvers take half a second to load.

            trips = len(self.best) - 1
            choices = trips * len(self._jobs)
            if choices > min(exact.MOST_CHOICES, work * 10_000):
                return
            rising = [0] * (trips - len(floors)) + floors[:trips][::-1]
            attempt = exact.whole_orders(self._control, self._jobs, rising, work, unsplit=unsplit)
            if split_delivery and not attempt.trips and (attempt.is_impossible or work >= 2):
                attempt = exact.parts_of_orders(self._control, self._jobs, rising)
            if attempt.is_impossible:
                self.floor = trips + 1
            if not attempt.trips:
                return
            self._keep(attempt.trips)
