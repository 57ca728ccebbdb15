"""The search for the front with working hours, sizes or due dates: the same boxes, and the steps that still hold."""

from collections.abc import Callable
from functools import cached_property

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.line import NARROW_BEAM
from scheduling.interstage.solvers.front.frontier import Box, Goal
from scheduling.interstage.solvers.front.restarts import Restarts
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.instance import Instance
from scheduling.interstage.solvers.week_effort import exact_effort


class WeekSearch(FrontSearch):
    """Every plan here is also a plan without the three additions, so the papers' bounds hold. But they count elapsed
    time and one seat an order, which makes them worth their time only where due dates are the sole addition.
    """

    @cached_property
    def _restarts(self) -> Restarts:
        return Restarts(self._control, self._instance, self.frontier)

    def sketch(self, goal: Goal) -> None:
        """With sizes, full vehicles want the least M1 work a unit first, and the least M2 work a unit last."""
        super().sketch(goal)
        if self._instance.has_sizes:
            self.try_sequence(self._instance.by_m1_a_unit, goal)
            self.try_sequence(self._instance.by_m2_a_unit[::-1].copy(), goal)

    def _next_effort(self, effort: int, has_new_plans: bool) -> int:
        """Nearly every round improves some plan a little, so that is no sign that its runs are long enough."""
        return 2 * effort

    def _attack(self, box: Box, goal: Goal, effort: int) -> None:
        """Only the box itself is asked about, as annealing aims lower by itself."""
        ideal = self._ideal.cheapest(self._control, *box, beam=NARROW_BEAM, any_will_do=True)
        self._note_floor(box.makespan, ideal.floor)
        steps: list[Callable[[], Ints | None]] = [
            lambda: self._search_trips(box, effort) if self._has_plain_bounds else None,
            *self._restarts.runs(box, ideal.solution, effort),
            lambda: self._search_sequences(box, exact_effort(self._instance, effort)),
        ]
        self._try_steps(box, goal, steps)


def search_for(control: Control, instance: Instance, on_change: Callable[[], None]) -> FrontSearch:
    return (FrontSearch if instance.is_plain else WeekSearch)(control, instance, on_change)
