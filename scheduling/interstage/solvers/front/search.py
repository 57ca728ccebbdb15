"""Close the gap between the best plans and the proven bounds, one box of the front at a time.

Work is counted in steps and not in seconds, and random choices are seeded, so a search that finishes always takes
the same path.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Load, Run, anneal
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import ANY_COST, NARROW_BEAM, Answer, Line
from scheduling.interstage.solvers.front import work_bound
from scheduling.interstage.solvers.front.frontier import Box, Frontier, Goal, open_boxes, shortest_within
from scheduling.interstage.solvers.front.hard_case import MOST_ORDERS, HardCase
from scheduling.interstage.solvers.front.knapsack_walk import KnapsackWalk, is_worth_walking
from scheduling.interstage.solvers.front.sequence_search import Search, search_on, search_sequences
from scheduling.interstage.solvers.front.trip_search import BRANCHING_RULES, FOUND, NONE_EXISTS, TripSearch, table_cells
from scheduling.interstage.solvers.front.trip_table import MOST_CELLS
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution

# Effort grows by this after a round with no new plan, so the rounds that were too short cost half of the next.
_EFFORT_GROWTH = 3
# More than any time limit lets a step use, and far from overflow.
_MOST_EFFORT = 3**12
# Up to this size a sketch is so quick that no outline need go before it.
_QUICK_SIZE = 100
# An outline asks at Johnson's makespan plus that halved so many times: nothing first, then coarse before fine.
_OUTLINE_HALVINGS = (60, 4, 8, 6, 2, 10)
# The box itself and one nearer the bound. After that the effort is better spent on other boxes.
_MOST_UNDECIDED = 2
# A case that leaves so many boxes open gets the dearer steps. The thesis's are mostly proven sooner.
_OPEN_UNTIL_HARD = 3

# What a unit of effort buys, so that no step starves the others. The search over trips can always fill ten tables.
_TRIP_EFFORT, _TRIP_TABLES = 100_000, 10
_ANNEALING_MOVES = 5_000
# The first round anneals only briefly, as most boxes need no more.
_FIRST_MOVES_AN_ORDER, _MOST_FIRST_MOVES = 30, 6_000


class FrontSearch:
    """Improves `frontier` toward a goal. `on_change` is called often, and should be cheap."""

    def __init__(self, control: Control, instance: Instance, on_change: Callable[[], None] = lambda: None) -> None:
        self.frontier = Frontier()
        self._control = control
        self._instance = instance
        self._on_change = on_change
        self._ideal = ideal_line(instance)
        self._seed = 0
        self._left_open = 0
        self._has_outline = False
        self._paused: dict[Box, Search] = {}
        self._listed: tuple[Goal | None, list[Solution], list[Box]] = None, [], []
        self._simplified_fits: set[Box] = set()
        self.frontier.rule_out(Box(max(instance.least_makespan, self._ideal.least_makespan) - 1, ANY_COST))

    def run(self, *goals: Goal, on_goal: Callable[[], None] = lambda: None) -> None:
        """Search until all goals are proven or the control stops it. Earlier goals get more of the effort."""
        for goal in goals:
            self.sketch(goal)
        unproven, effort = list(goals), 1
        while unproven and not self._control.stopped:
            plans_before = self.frontier.plans
            for rank, goal in enumerate(tuple(unproven)):
                self._round(goal, max(1, effort // _EFFORT_GROWTH**rank), unproven)
                if not open_boxes(self.frontier, goal):
                    unproven.remove(goal)
                    on_goal()
            effort = min(self._next_effort(effort, self.frontier.plans != plans_before), _MOST_EFFORT)

    def _round(self, goal: Goal, effort: int, goals: Sequence[Goal]) -> None:
        """Attack each open box of a goal once. In a hard case, each that stays open buys work on all goals."""
        tried: set[Box] = set()
        while box := self._next_box(goal, tried):
            self._attack(box, goal, effort)
            self._on_change()
            if self.frontier.is_empty(box) or self.frontier.within(box):
                continue
            self._left_open += 1
            if self._left_open == _OPEN_UNTIL_HARD:
                self._tighten_bounds()
            if self._left_open >= _OPEN_UNTIL_HARD and self._instance.size <= MOST_ORDERS:
                self._hard_case.work(goals, effort, self._on_change)

    @cached_property
    def _hard_case(self) -> HardCase:
        def try_within(sequence: Ints, budget: int) -> None:
            self.try_sequence(sequence, shortest_within(budget))

        return HardCase(self._control, self._instance, self.frontier, try_within)

    @property
    def _has_plain_bounds(self) -> bool:
        """The papers' bounds count elapsed time and one seat an order."""
        return not (self._instance.has_hours or self._instance.has_sizes)

    def _tighten_bounds(self) -> None:
        """Bounds on the whole front that are worth their time only where boxes stay open."""
        control, instance = self._control, self._instance
        if instance.fleet.express_capacity and self._has_plain_bounds:
            self.frontier.rule_out_below(
                control, lambda time, _: work_bound.least_cost(instance, time), instance.horizon
            )
        if is_worth_walking(instance):
            self.frontier.rule_out_below(control, KnapsackWalk(control, instance).least_cost, instance.horizon)

    def _next_effort(self, effort: int, has_new_plans: bool) -> int:
        return effort if has_new_plans else effort * _EFFORT_GROWTH

    def sketch(self, goal: Goal) -> None:
        """Bounds from both sides in polynomial time: the ideal line, and a few sorted sequences."""
        instance = self._instance
        if instance.size > _QUICK_SIZE and not self._has_outline:
            self._outline()
        if not (instance.has_sizes or instance.has_due_dates) and np.all(np.diff(instance.m2[instance.by_m1]) <= 0):
            # The ideal line is a real sequence, as when all m1 or all m2 are equal (Fu, Theorem 4.2).
            self._walk(self._ideal, goal, beam=NARROW_BEAM, keep=True, bound=True)
            self._walk(self._ideal, goal, beam=NEVER, keep=True, bound=True)
            return
        if not self._has_outline:  # So that even a brief search has a floor on the cost.
            self._note_floor(NEVER, self._ideal.cheapest(self._control, beam=0).floor)
        self.try_sequence(instance.johnson, goal)
        if instance.has_due_dates:
            self.try_sequence(instance.by_due, goal)
        self._walk(self._ideal, goal, beam=NARROW_BEAM, keep=False, bound=True)
        by_ratio = np.argsort(instance.m1 / np.maximum(instance.m1 + instance.m2, 1), kind="stable")
        for sequence in (instance.by_m1, instance.by_m2[::-1].copy(), by_ratio.astype(np.int64)):
            self.try_sequence(sequence, goal)

    def _outline(self) -> None:
        """A few points along the whole of both fronts, in case there is no time for every step."""
        self._has_outline = True
        johnson = Line.of(self._instance, self._instance.by_due)  # His own sequence, if there are no due dates.
        ladder = [johnson.least_makespan + (johnson.least_makespan >> halvings) for halvings in _OUTLINE_HALVINGS]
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
        if self._control.stopped:
            return None
        # A goal's boxes change with the plans. New bounds can only add some, so those wait until the others are tried.
        is_current = self._listed[:2] == (goal, self.frontier.plans)
        for is_fresh in (False, True) if is_current else (True,):
            if is_fresh:
                self._listed = goal, self.frontier.plans, goal(self.frontier)
            for box in self._listed[2]:
                if box not in tried:
                    tried.add(box)
                    if not self.frontier.is_empty(box):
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
        while undecided < _MOST_UNDECIDED and not self._control.stopped:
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
        return self._try_steps(box, goal, steps)

    def _try_steps(self, box: Box, goal: Goal, steps: Iterable[Callable[[], Ints | None]]) -> bool:
        """Give the sequence of each step its best deliveries, until the box is settled."""
        for step in steps:
            if self.frontier.is_empty(box) or self.frontier.within(box) or self._control.stopped:
                break
            if (sequence := step()) is not None:
                self.try_sequence(sequence, goal)
        return bool(self.frontier.within(box))

    @cached_property
    def _trip_search(self) -> TripSearch:
        return TripSearch(self._instance)

    def _search_trips(self, box: Box, effort: int) -> Ints | None:
        cells = table_cells(self._instance)
        if box in self._simplified_fits or cells > MOST_CELLS:
            return None
        work = effort * (_TRIP_EFFORT + _TRIP_TABLES * cells)
        for rule in BRANCHING_RULES:
            verdict, sequence = self._trip_search.run(self._control, box, rule, work)
            if verdict == FOUND:
                self._simplified_fits.add(box)
                self.try_sequence(sequence, lambda _: [box])  # It is not searched again, and may be no goal's yet.
                return sequence
            if verdict == NONE_EXISTS:  # Simplified fleet: what it cannot do, the real one cannot.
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
        moves = (effort - 1) * _ANNEALING_MOVES + min(_FIRST_MOVES_AN_ORDER * instance.size, _MOST_FIRST_MOVES)
        by_trip = [Load(load % 2, orders) for load, orders in loads.items()]
        run = Run(self._seed, moves, makespan=min(box.makespan, instance.horizon))
        return anneal(self._control, instance, by_trip, run)

    def _search_sequences(self, box: Box, effort: int) -> Ints | None:
        instance = self._instance
        if instance.is_plain and instance.fleet.is_simple and table_cells(instance) <= MOST_CELLS:
            return None  # The search over trips is exact, and faster.
        if box not in self._paused:
            self._paused[box] = search_sequences(self._control, instance, box)
        has_ended, found = search_on(self._control, self._paused[box], effort, instance.size)
        if has_ended:
            del self._paused[box]
            if found:
                self.frontier.add(found)
                return found.sequence
            self.frontier.rule_out(box)
        return None
