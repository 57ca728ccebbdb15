"""The fewest trips when production and delivery are planned together."""

from collections.abc import Callable
from itertools import count

from scheduling.common.control import Control
from scheduling.outbound.deadlines.floors import Floors
from scheduling.outbound.deadlines.loader import Loader
from scheduling.outbound.deadlines.machine import Jobs, Sequencer, Stretch
from scheduling.outbound.deadlines.trips import Trips

# In mean processing times. What suits a case is not known beforehand.
_FORESIGHTS = (2.0, 0.3, 8.0, 30.0, 0.8, 100.0)
_SHARE_FOR_THE_BOUND = 0.5  # Floors that are cut short still hold, and the plans need time too.
_SEEDS_PER_ROUND = 100  # Keeps the random runs of different rounds apart.
_EFFORT_GROWTH = (
    4  # For the floors. A settled question costs no more with more effort, and an open one needs much more.
)
# CP-SAT's effort, in about seconds. It starts low, as the loader settles most cases, and levels off after minutes.
_FIRST_WORK, _WORK_GROWTH, _ROUNDS_OF_GROWTH = 1 / 8, 3, 8
# A choice is a pair of an order and a trip. Larger models use up their time before they start to search.
_CHOICES_PER_WORK, _MOST_CHOICES = 10_000, 30_000
_WORK_BEFORE_THE_MILP = 2  # The MILP may take all the time that is left, so the quicker steps come first.


class Search:
    """`best` starts as the separate plan, so coordinating never does worse. No plan has fewer than `floor` trips."""

    def __init__(self, control: Control, jobs: Jobs, best: Trips, on_change: Callable[[], None]) -> None:
        self.best = best
        self.floor = -(-len(jobs) // jobs.capacity)
        self._control, self._jobs, self._on_change = control, jobs, on_change

    @property
    def _is_over(self) -> bool:
        return len(self.best) <= self.floor or self._control.stopped

    def run(self, sequencer: Sequencer | None, schedule: list[Stretch], *, split_delivery: bool) -> None:
        """`schedule` meets the deadlines. There is no `sequencer` when production may be split."""
        floors = Floors(self._jobs, sequencer, split_delivery=split_delivery)
        self._lift(floors, 0)
        self._load_backward(sequencer, schedule, _FORESIGHTS[:1], 0)
        for round_ in count():
            self._lift(floors, _EFFORT_GROWTH ** min(round_, _ROUNDS_OF_GROWTH))
            self._load_backward(sequencer, schedule, _FORESIGHTS * (1 + round_) if round_ else _FORESIGHTS[1:], round_)
            if self._is_over:
                return
            work = _FIRST_WORK * _WORK_GROWTH ** min(round_, _ROUNDS_OF_GROWTH)
            self._ask_model(floors.times, work, unsplit=sequencer is not None, split_delivery=split_delivery)

    def _lift(self, floors: Floors, effort: int) -> None:
        if not self._is_over:
            with self._control.part(_SHARE_FOR_THE_BOUND) as part:
                floors.lift(part, effort)
            self.floor = max(self.floor, len(floors.times))
            self._on_change()

    def _load_backward(
        self, sequencer: Sequencer | None, schedule: list[Stretch], foresights: tuple[float, ...], round_: int
    ) -> None:
        """One run for each foresight. All but the first round's are random."""
        mean = max(1, sum(self._jobs.work) / len(self._jobs))
        for seed, foresight in enumerate(foresights, _SEEDS_PER_ROUND * round_):
            if self._is_over:
                return
            loader = Loader(self._control, self._jobs, foresight * mean, seed if round_ else 0)
            self._keep(loader.unsplit(sequencer, schedule, 1 + round_) if sequencer else loader.split())

    def _keep(self, trips: Trips | None) -> None:
        if trips and len(trips) < len(self.best):
            self.best = trips
        self._on_change()

    def _ask_model(self, floors: list[int], work: float, *, unsplit: bool, split_delivery: bool) -> None:
        """Ask for one trip fewer, until that is impossible or stays open."""
        while not self._is_over:
            from scheduling.outbound.deadlines import exact  # The general solvers take half a second to load.

            trips = len(self.best) - 1
            if trips * len(self._jobs) > min(_MOST_CHOICES, work * _CHOICES_PER_WORK):
                return
            # One trip fewer: a plan with fewer still fits too, with empty trips at time 0.
            rising = [0] * (trips - len(floors)) + floors[:trips][::-1]
            attempt = exact.whole_orders(self._control, self._jobs, rising, work, unsplit=unsplit)
            # Whole orders make a plan for split deliveries too, but their failure proves nothing about them.
            if split_delivery and not attempt.trips and (attempt.is_impossible or work >= _WORK_BEFORE_THE_MILP):
                attempt = exact.parts_of_orders(self._control, self._jobs, rising)
            if attempt.is_impossible:
                self.floor = trips + 1
            if not attempt.trips:
                return
            self._keep(attempt.trips)
