"""What a case gets once several of its boxes have stayed open: the model over trips, and annealing from its plans."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.front.frontier import Frontier, Goal
from scheduling.interstage.solvers.front.restarts import Restarts
from scheduling.interstage.solvers.front.trip_model.search import TripModel
from scheduling.interstage.solvers.instance import Instance

# With more orders, few mixes on the front have so few trips that the model can take them.
MOST_ORDERS = 400
# In the model's work, of which a core does about 400,000 a second. Where these two steps apply they mostly gain far
# more than the others, which get about a tenth of the time.
_HEAD_START, _WORK_AN_EFFORT = 1_000_000, 100_000
# Annealing gets this much work for each of the model's. It gains the most on the last goal, which has the most boxes.
_ANNEALING_SHARE, _ANNEALING_SHARE_OF_LAST_GOAL = 0.15, 0.5
# Enough runs for two cores. Each sweep in a row that finds nothing makes the next wait longer, up to so many times.
_WORK_A_SWEEP, _LONGEST_WAIT = 6_000, 6


class HardCase:
    """It hands each sequence that it finds to `on_sequence`, with the cost of its trips."""

    def __init__(
        self, control: Control, instance: Instance, frontier: Frontier, on_sequence: Callable[[Ints, int], None]
    ) -> None:
        self._control, self._on_sequence = control, on_sequence
        self._model = TripModel(control, instance, frontier, on_sequence)
        self._restarts = Restarts(control, instance, frontier)
        self._work_due = _HEAD_START
        self._annealing_due: defaultdict[Goal, float] = defaultdict(float)
        self._vain_sweeps: Counter[Goal] = Counter()

    def work(self, goals: Sequence[Goal], effort: int, on_change: Callable[[], None]) -> None:
        """What it does beyond its share comes off the next one."""
        self._work_due += effort * _WORK_AN_EFFORT
        while self._work_due > 0 and not self._control.stopped:
            done = self._model.run_batch(goals)
            self._work_due = self._work_due - done if done else 0
            for goal in goals:
                share = _ANNEALING_SHARE_OF_LAST_GOAL if goal is goals[-1] else _ANNEALING_SHARE
                self._anneal(goal, done * share)
            on_change()

    def _anneal(self, goal: Goal, work: float) -> None:
        self._annealing_due[goal] += work / min(1 + self._vain_sweeps[goal], _LONGEST_WAIT)
        if self._annealing_due[goal] >= _WORK_A_SWEEP:
            plans = self._restarts.sweep(goal, int(self._annealing_due.pop(goal)))
            self._vain_sweeps[goal] = 0 if plans else self._vain_sweeps[goal] + 1
            for plan in plans:
                self._on_sequence(plan.sequence, plan.cost)
