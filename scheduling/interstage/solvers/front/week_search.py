"""The search for the front with working hours, sizes or due dates: the same boxes, and the steps that still hold."""

from collections.abc import Callable

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.delivery.line import NARROW_BEAM
from scheduling.interstage.solvers.front.frontier import Box, Goal
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.instance import Instance, Solution
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.trip_pattern import pattern_within
from scheduling.interstage.solvers.week_effort import exact_effort, moves_for


class WeekSearch(FrontSearch):
    """Every plan here is also a plan without the three additions, so the papers' bounds hold. But they count elapsed
    time and one seat an order, which makes them worth their time only where due dates are the sole addition.
    """

    @property
    def _has_plain_bounds(self) -> bool:
        return not (self._instance.has_hours or self._instance.has_sizes)

    def _tighten_bounds(self) -> None:
        if self._has_plain_bounds:
            super()._tighten_bounds()

    def _next_effort(self, effort: int, has_new_plans: bool) -> int:
        """Nearly every round improves some plan a little, so that is no sign that its runs are long enough."""
        return 2 * effort

    def _attack(self, box: Box, goal: Goal, effort: int) -> None:
        """Only the box itself is asked about, as annealing aims lower by itself."""
        ideal = self._ideal.cheapest(self._control, *box, beam=NARROW_BEAM, any_will_do=True)
        self._note_floor(box.makespan, ideal.floor)
        plans = self.frontier.plans
        slower = next((plan for plan in plans if plan.cost <= box.cost), None)
        faster = next((plan for plan in reversed(plans) if plan.cost > box.cost), None)
        steps: list[Callable[[], Ints | None]] = [
            lambda: self._search_trips(box, effort) if self._has_plain_bounds else None,
            lambda: self._resequence(box, slower or faster, slower or faster, effort),
            lambda: self._resequence(box, faster, faster, effort) if faster and slower else None,
            lambda: self._resequence(box, slower or faster, ideal.solution, effort),
            lambda: self._search_sequences(box, exact_effort(self._instance, effort)),
        ]
        self._try_steps(box, goal, steps)

    def _resequence(self, box: Box, start: Solution | None, trips: Solution | None, effort: int) -> Ints | None:
        """Anneal from one plan's sequence under the trips of another."""
        instance = self._instance
        self._seed += 1
        if (pattern := pattern_within(instance, trips, box.cost, self._seed)) is None:
            return None
        run = Run(self._seed, moves_for(instance, effort), makespan=box.makespan)
        return resequence(self._control, instance, start.sequence if start else instance.by_due, pattern, run)


def search_for(control: Control, instance: Instance, on_change: Callable[[], None]) -> FrontSearch:
    return (FrontSearch if instance.is_plain else WeekSearch)(control, instance, on_change)
