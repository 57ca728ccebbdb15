"""Close the gap between the best plans and the proven bounds, one box of the front at a time.

Work is counted in steps and not in seconds, and random choices are seeded, so a search that finishes always takes
the same path.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers import batch_search
from scheduling.interstage.solvers.annealing import anneal
from scheduling.interstage.solvers.delivery import ANY_COST, NARROW_BEAM, Answer, Line
from scheduling.interstage.solvers.delivery_table import MOST_CELLS
from scheduling.interstage.solvers.frontier import Box, Frontier, Goal, open_boxes
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.sequence_search import Search, search_sequences
from scheduling.interstage.solvers.work_bound import rule_out_by_work

_EFFORT_GROWTH = 3
_MOST_EFFORT = 3**12
# Up to this size a sketch is so quick that no outline need go before it.
_QUICK_SIZE = 100


class FrontSearch:
    """Improves `frontier` toward a goal. `on_change` is called often, and should be cheap."""

    def __init__(self, control: Control, instance: Instance, on_change: Callable[[], None] = lambda: None) -> None:
        self.frontier = Frontier()
        self._control = control
        self._instance = instance
        self._on_change = on_change
        self._ideal = Line.ideal(instance)
        self._seed = 0
        self._has_outline = False
        self._paused: dict[Box, Search] = {}
        self._simplified_fits: set[Box] = set()
        self.frontier.rule_out(Box(Line.of(instance, instance.johnson).least_makespan - 1, ANY_COST))

    def run(self, *goals: Goal, on_goal: Callable[[], None] = lambda: None) -> None:
        """Search until all goals are proven or the control stops it. Earlier goals get more of the effort."""
        for goal in goals:
            self.sketch(goal)
        unproven, effort, has_work_bound = list(goals), 1, False
        while unproven and not self._control.stopped:
            plans_before = self.frontier.plans
            for rank, goal in enumerate(tuple(unproven)):
                tried: set[Box] = set()
                while box := self._next_box(goal, tried):
                    self._attack(box, goal, max(1, effort // _EFFORT_GROWTH**rank))
                    self._on_change()
                if not open_boxes(self.frontier, goal):
                    unproven.remove(goal)
                    on_goal()
            if unproven and not has_work_bound:
                rule_out_by_work(self._control, self._instance, self.frontier)
                has_work_bound = True
            if self.frontier.plans == plans_before:
                effort = min(effort * _EFFORT_GROWTH, _MOST_EFFORT)

    def sketch(self, goal: Goal) -> None:
        """Bounds from both sides in polynomial time: the ideal line, and a few sorted sequences."""
        instance = self._instance
        if instance.size > _QUICK_SIZE and not self._has_outline:
            self._outline()
        if np.all(np.diff(instance.m2[instance.by_m1]) <= 0):
            # The ideal line is a real sequence, as when all m1 or all m2 are equal (Fu, Theorem 4.2).
            self._walk(self._ideal, goal, beam=NARROW_BEAM, keep=True, bound=True)
            self._walk(self._ideal, goal, beam=NEVER, keep=True, bound=True)
            return
        self.try_sequence(instance.johnson, goal)
        self._walk(self._ideal, goal, beam=NARROW_BEAM, keep=False, bound=True)
        by_ratio = np.argsort(instance.m1 / np.maximum(instance.m1 + instance.m2, 1), kind="stable")
        for sequence in (instance.by_m1, instance.by_m2[::-1].copy(), by_ratio.astype(np.int64)):
            self.try_sequence(sequence, goal)

    def _outline(self) -> None:
        """A few points along the whole of both fronts, in case there is no time for every step."""
        self._has_outline = True
        johnson = Line.of(self._instance, self._instance.johnson)
        ladder = [johnson.least_makespan + (johnson.least_makespan >> halvings) for halvings in (60, 4, 8, 6, 2, 10)]
        for makespan in (NEVER, *ladder):
            line = Line.of(self._instance, self._instance.by_m1) if makespan == NEVER else johnson
            if plan := line.cheapest(self._control, makespan, beam=1).solution:
                self.frontier.add(plan)
            self._note_floor(makespan, self._ideal.cheapest(self._control, makespan, beam=0).floor)
            self._on_change()

    def _note_floor(self, makespan: int, floor: int) -> None:
        self.frontier.rule_out(Box(makespan, min(floor - 1, ANY_COST)))

    def try_sequence(self, sequence: Ints, goal: Goal, beam: int = NARROW_BEAM) -> None:
        self._walk(Line.of(self._instance, sequence), goal, beam=beam, keep=True, bound=False)

    def _next_box(self, goal: Goal, tried: set[Box]) -> Box | None:
        if not self._control.stopped:
            for box in goal(self.frontier):
                if box not in tried and not self.frontier.is_empty(box):
                    tried.add(box)
                    return box
        return None

    def _walk(self, line: Line, goal: Goal, *, beam: int, keep: bool, bound: bool) -> None:
        """Ask a line about each open box. Its plans are real if `keep`; its failures hold for all if `bound`."""

        def note(makespan: int, answer: Answer) -> None:
            if keep and answer.solution:
                self.frontier.add(answer.solution)
            if bound:
                self._note_floor(makespan, answer.floor)
            self._on_change()

        tried: set[Box] = set()
        while box := self._next_box(goal, tried):
            answer = line.cheapest(self._control, *box, beam=beam)
            note(box.makespan, answer)
            budget = box.cost
            while answer.solution:
                floor = self.frontier.least_makespan(budget)
                best, _ = line.shorten(self._control, answer.solution, budget, floor=floor, beam=beam, on_step=note)
                if keep or best.cost <= answer.solution.cost:
                    break
                # No new box appears when plans are not kept, so step through the cheaper levels here.
                budget = best.cost - 1

    def _attack(self, box: Box, goal: Goal, effort: int) -> None:
        """Try to settle a box, then aim halfway to the bound: fine time steps cost little, and a gap narrows."""
        high, undecided = box.makespan, 0
        target = box
        while undecided < 2 and not self._control.stopped:
            if self._decide(target, goal, effort):
                high = self.frontier.within(box)[0].makespan - 1
            elif not self.frontier.is_empty(target):
                high, undecided = target.makespan - 1, undecided + 1
            low, high = self.frontier.least_makespan(box.cost), min(high, self._instance.horizon)
            if low > high:
                return
            target = Box((low + high) // 2, box.cost)

    def _decide(self, box: Box, goal: Goal, effort: int) -> bool:
        """Whether a plan in the box was found. A proof that there is none goes to the frontier."""
        beam = NARROW_BEAM * effort
        ideal = self._ideal.cheapest(self._control, *box, beam=beam, any_will_do=True)
        self._note_floor(box.makespan, ideal.floor)
        steps: list[Callable[[], Ints | None]] = [
            lambda: self._search_trips(box, effort),
            lambda: self._anneal(box, ideal.solution, effort),
            lambda: self._anneal(box, next(iter(self.frontier.within(Box(NEVER, box.cost))), None), effort),
            lambda: self._search_sequences(box, effort),
        ]
        for step in steps:
            if self.frontier.is_empty(box) or self.frontier.within(box) or self._control.stopped:
                break
            if (sequence := step()) is not None:
                self.try_sequence(sequence, goal)
        return bool(self.frontier.within(box))

    @cached_property
    def _trip_search(self) -> tuple[batch_search.Orders, batch_search.Workspace]:
        return batch_search.prepare(self._instance)

    def _search_trips(self, box: Box, effort: int) -> Ints | None:
        instance = self._instance
        cells = batch_search.table_cells(instance)
        if box in self._simplified_fits or cells > MOST_CELLS:
            return None
        orders, workspace = self._trip_search
        fleet, makespan = instance.fleet.simplified(), min(box.makespan, instance.horizon)
        work = effort * (100_000 + 10 * cells)
        for rule in (batch_search.FEWER_BRANCHES, batch_search.FROM_START, batch_search.FROM_END):
            verdict, sequence = batch_search.search_trips(
                self._control, orders, fleet, workspace, makespan, box.cost, rule, work
            )
            if verdict == batch_search.FOUND:
                self._simplified_fits.add(box)
                return sequence
            if verdict == batch_search.NONE_EXISTS:
                self.frontier.rule_out(box)
                break
        return None

    def _anneal(self, box: Box, trips: Solution | None, effort: int) -> Ints | None:
        """Anneal under the trips of another plan, from the nearest plan so far."""
        if trips is None:
            return None
        instance = self._instance
        start = next(iter(self.frontier.within(Box(NEVER, box.cost))), trips).sequence
        self._seed += 1
        loads: dict[int, list[int]] = {}
        for order, load in zip(start.tolist(), trips.loads.tolist(), strict=True):
            loads.setdefault(load, []).append(order)
        moves = (effort - 1) * 5_000 + 30 * min(instance.size, 200)
        by_trip = [(bool(load % 2), orders) for load, orders in loads.items()]
        return anneal(
            self._control, instance, by_trip, seed=self._seed, moves=moves, makespan=min(box.makespan, instance.horizon)
        )

    def _search_sequences(self, box: Box, effort: int) -> Ints | None:
        instance = self._instance
        if instance.fleet.is_simple and batch_search.table_cells(instance) <= MOST_CELLS:
            return None
        search = self._paused.pop(box, None) or search_sequences(self._control, instance, box)
        try:
            for _ in range(effort * max(1, 200 // instance.size)):
                next(search)
                if self._control.stopped:
                    break
        except StopIteration as end:
            found: Solution | None = end.value
            if found is None:
                self.frontier.rule_out(box)
                return None
            self.frontier.add(found)
            return found.sequence
        self._paused[box] = search
        return None
