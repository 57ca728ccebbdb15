"""The front by a general solver, one objective at a time under a limit on the other, as in Fu's thesis (4.4.4).

The solver's sequence gets its deliveries from the fixed-sequence DP, which can only match or improve on its own.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.front.frontier import Box, Frontier, Goal, open_boxes
from scheduling.interstage.solvers.instance import Instance

Objective = Literal["makespan", "cost"]

# One hard box must leave time for the others.
_SHARE_FOR_ONE_MODEL = 0.6
# A sequence that comes at the time limit still gets its deliveries.
_SECONDS_TO_FINISH = 0.3


class Attempt(NamedTuple):
    """The best sequence found, if any, and a proven floor on the objective (`NEVER` when there is no solution)."""

    sequence: Ints | None
    floor: int


Minimize = Callable[[Control, Instance, Objective, Box], Attempt]


class ModelSearch:
    """Works like `FrontSearch`, with every question put to `minimize`."""

    def __init__(self, control: Control, instance: Instance, on_change: Callable[[], None], minimize: Minimize) -> None:
        self.frontier = Frontier()
        self._control = control
        self._instance = instance
        self._on_change = on_change
        self._minimize = minimize

    def run(self, *goals: Goal, on_goal: Callable[[], None] = lambda: None) -> None:
        self._on_change()
        for goal in goals:
            tried: set[Box] = set()
            while (boxes := open_boxes(self.frontier, goal)) and not self._control.stopped:
                box = next((box for box in boxes if box not in tried), boxes[0])
                with self._control.part(1 if box in tried or len(boxes) == 1 else _SHARE_FOR_ONE_MODEL) as part:
                    self._ask(part, box)
                tried.add(box)
                self._on_change()
            on_goal()

    def _ask(self, control: Control, box: Box) -> None:
        """Minimise the objective in which the box asks to beat a known plan."""
        beats_makespan = any(plan.makespan == box.makespan + 1 for plan in self.frontier.plans)
        objective: Objective = "makespan" if beats_makespan else "cost"
        sequence, floor = self._minimize(control, self._instance, objective, box)
        if objective == "makespan":
            self.frontier.rule_out(Box(min(floor - 1, box.makespan), box.cost))
        else:
            self.frontier.rule_out(Box(box.makespan, min(floor - 1, box.cost)))
        if sequence is None:
            return
        line = Line.of(self._instance, sequence)
        with Control(self._control.remaining + _SECONDS_TO_FINISH) as finish:
            plan = line.cheapest(finish, *box).solution
            if plan:
                self.frontier.add(line.shorten(finish, plan, box.cost if beats_makespan else plan.cost)[0])
