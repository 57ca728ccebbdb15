"""The separate and the coordinated plan: annealing and listed trips find them, and CP-SAT proves them.

PROOFS.md proves the rules that are named in the comments.
"""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.outbound.routing import cp_models
from scheduling.outbound.routing.annealing import anneal
from scheduling.outbound.routing.instance import Instance, Production
from scheduling.outbound.routing.routes import Trip, TripList, cost_of, deadlines_of

# Each share is of the time that is left when its step starts. A step that ends early hands the rest on.
_SHARE_FOR_LISTING = 0.25  # A list that is cut short proves little, so it gets the most of the preparations.
_SHARE_FOR_THE_SETUP_FLOOR = 0.1  # It is quick where it is of use.
_SHARE_FOR_THE_TRANSPORT_FLOOR = 0.2  # One set partitioning, with more to follow.
_SHARE_FOR_SMALL_PRODUCTION, _SHARE_FOR_LARGE_PRODUCTION = 0.85, 0.6  # Trips are quick to choose only for few orders.
_SHARE_FOR_A_HEURISTIC = 0.5  # It proves nothing, so the step after it gets as much.
_SHARE_FOR_THE_LEAST_SETUP = 0.9  # The rest is for the ties.
_SHARE_FOR_THE_FULL_MODEL = 0.97  # The rest is to choose the trips for its production.

_WORK_FOR_THE_TIES = 0.4  # In about seconds. An effort, unlike a time, gives the same plan on every run.
_MOST_ORDERS_FOR_THE_TIES = 25  # Beyond this CP-SAT adds nothing to the annealer's own preference.
_ANNEALING_RUNS = 6  # Runs end in different plans, so several short ones are safer than one long one.
_FIRST_SEED = 100  # Any fixed number makes the runs repeat.

# CP-SAT soon proves a case of few orders, so alternating is brief there. Without CP-SAT it takes all the time.
_FEW_ORDERS, _ALTERNATIONS_FOR_FEW, _ALTERNATIONS_FOR_MANY = 12, 4, 60
_CHANCE_TO_DROP_A_TRIP = 0.15  # Stay near the best plan.
_CHANCES_TO_ADOPT_A_TRIP = (0.0, 0.15, 0.3, 0.6)  # How bold a wish production can meet is not known beforehand.
_RUNS_PER_SPLIT = 3  # Once there is a plan, a late run mostly means too bold a wish, which splitting does not cure.
_PIECES = (2, 3, 4)  # Tried in turn. Finer splits are left to CP-SAT.

# Moves grow with the cube of the lots, up to a size at which a run still takes under a second.
_MOVES_PER_CUBE, _MOST_WHOLE_LOTS, _MOST_SPLIT_LOTS = 60, 35, 20
_FEW_LOTS, _MOVES_PER_SQUARE = 8, 20  # Few enough for plain Python, so that a small case waits for no compiler.


class Solution(NamedTuple):
    cost: int
    production: Production
    trips: list[Trip]


class Separate(NamedTuple):
    """`production` is the manufacturer's best so far. A floor is infinite where it is proven that nothing works."""

    production: Production | None
    solution: Solution | None
    setup_floor: float
    transport_floor: float


class Search:
    """`on_plan` gets each better plan, with a floor on the total."""

    def __init__(self, control: Control, instance: Instance, on_plan: Callable[[Solution, float], None]) -> None:
        self._instance, self._on_plan = instance, on_plan
        self.best: Solution | None = None
        self.floor: float = 0
        self._seed = _FIRST_SEED
        with control.part(_SHARE_FOR_LISTING) as part:
            self.trips = TripList(part, instance)
        with control.part(_SHARE_FOR_THE_SETUP_FLOOR) as part:
            self._least_setup = cp_models.least_setup_cost(part, instance)

    def separate(self, control: Control) -> Separate:
        """The least setup cost under the direct deadlines, then the earliest completions, then the cheapest trips."""
        instance, deadlines = self._instance, self._instance.direct_deadlines
        if any(first > last for first, last in zip(instance.earliest, deadlines, strict=True)):
            return Separate(None, None, math.inf, 0)
        is_small = instance.size <= _MOST_ORDERS_FOR_THE_TIES
        with control.part(_SHARE_FOR_SMALL_PRODUCTION if is_small else _SHARE_FOR_LARGE_PRODUCTION) as part:
            production, setup_floor = self._produce(part, deadlines)
        if production is None:
            return Separate(None, None, setup_floor, 0)
        trips, transport_floor = self.trips.cheapest(control, instance.completions(production))
        if instance.setup_cost(production) > setup_floor:  # A cheaper production could need quite other trips.
            transport_floor = self.trips.cheapest(control, instance.earliest).floor
        return Separate(production, self._solution(production, trips), setup_floor, transport_floor)

    def _produce(self, control: Control, deadlines: list[int]) -> cp_models.Attempt:
        """The manufacturer's best production, and a floor on its setup cost."""
        instance, floor = self._instance, float(self._least_setup)
        with control.part(_SHARE_FOR_A_HEURISTIC) as part:
            best = self._best_annealed(part, deadlines)
        if cp_models.is_within_reach(control, instance) and (best is None or instance.setup_cost(best) > floor):
            problem = self._model(deadlines, best)
            problem.model.add(problem.setup_cost >= self._least_setup)
            with control.part(_SHARE_FOR_THE_LEAST_SETUP) as part:
                attempt = problem.minimize(part, problem.setup_cost)
            best, floor = self._preferred(best, attempt.production), max(floor, attempt.floor)
        if best and instance.size <= _MOST_ORDERS_FOR_THE_TIES and cp_models.is_within_reach(control, instance):
            problem = self._model(deadlines, best)
            problem.model.add(problem.setup_cost <= instance.setup_cost(best))
            best = self._preferred(best, problem.minimize(control, sum(problem.done), _WORK_FOR_THE_TIES).production)
        return cp_models.Attempt(best, floor)

    def _best_annealed(self, control: Control, deadlines: list[int]) -> Production | None:
        best = None
        for moves in (0, *[self._moves()] * _ANNEALING_RUNS):  # With no moves there is a first plan at once.
            production = self._anneal(control, deadlines, moves)
            if self._is_on_time(production, deadlines) and (best := self._preferred(best, production)):
                self._keep(self._solution(best, self.trips.greedy(self._instance.completions(best))))
        return best

    def _preferred(self, *productions: Production | None) -> Production | None:
        """The manufacturer's choice: the least setup cost, then the earliest completions."""
        cost, completions = self._instance.setup_cost, self._instance.completions
        return min(filter(None, productions), key=lambda it: (cost(it), sum(completions(it))), default=None)

    def coordinate(self, control: Control) -> None:
        """Improves `best` and `floor`, starting from the separate plan, which gets the same time as when alone."""
        instance = self._instance
        self._keep(self.separate(control).solution)
        with control.part(_SHARE_FOR_THE_TRANSPORT_FLOOR) as part:
            wished, transport_floor = self.trips.cheapest(part, instance.earliest)
        # Sum of floors: each holds for every plan, as later completions only take trips away.
        self.floor = self._least_setup + transport_floor
        if self.floor == math.inf:
            return
        if not cp_models.is_within_reach(control, instance):
            self._alternate(control, wished, itertools.count())
            return
        runs = _ALTERNATIONS_FOR_FEW if instance.size <= _FEW_ORDERS else _ALTERNATIONS_FOR_MANY
        with control.part(_SHARE_FOR_A_HEURISTIC) as part:
            self._alternate(part, wished, range(runs))
        self._solve_full_model(control, int(transport_floor))

    def _solve_full_model(self, control: Control, transport_floor: int) -> None:
        latest = self.trips.latest_departures()
        if self._is_proven or not cp_models.is_within_reach(control, self._instance) or min(latest) < 0:
            return
        problem = self._model(latest, self.best.production if self.best else None)
        transport = problem.add_trips(self.trips.trips, self.best.trips if self.best else ())
        problem.model.add(problem.setup_cost >= self._least_setup)
        problem.model.add(transport >= transport_floor)
        with control.part(_SHARE_FOR_THE_FULL_MODEL) as part:
            production, floor = problem.minimize(part, problem.setup_cost + transport)
        if self.trips.is_complete:  # Otherwise a better plan could use a trip that the model lacks.
            self.floor = max(self.floor, floor)
        if production:
            self._deliver(control, production)

    def _alternate(self, control: Control, wished: list[Trip] | None, runs: Iterable[int]) -> None:
        """Produce toward the departures of good trips, then choose the trips for what was reached."""
        draw, latest = random.Random(0), self.trips.latest_departures()
        for run in runs:
            if self._is_proven or control.stopped:
                return
            # Each trip of the target is a wish that costs setups. Later runs give some up, or adopt a few new ones.
            target = self.best.trips if self.best and run else []
            kept = [trip for trip in target if draw.random() > _CHANCE_TO_DROP_A_TRIP]
            chance = draw.choice(_CHANCES_TO_ADOPT_A_TRIP) if kept else 1.0
            adopted = [trip for trip in wished or () if draw.random() < chance]
            deadlines = list(latest)
            for trip in (*kept, *adopted):
                for order in trip.orders:
                    deadlines[order] = trip.latest
            trips = self._produce_and_deliver(control, deadlines)
            if trips and not self._is_proven:  # A second pass saves setups under the trips that the first one allowed.
                self._produce_and_deliver(control, deadlines_of(self._instance.size, trips))

    def _produce_and_deliver(self, control: Control, deadlines: list[int]) -> list[Trip] | None:
        production = self._anneal(control, deadlines, self._moves())
        transport_floor = self.floor - self._least_setup
        if self.best and self._instance.setup_cost(production) + transport_floor >= self.best.cost:
            return None  # No trips could make up for these setups.
        return self._deliver(control, production)

    def _deliver(self, control: Control, production: Production) -> list[Trip] | None:
        """The cheapest trips for a production. The plan is kept if it is the best."""
        trips = self.trips.cheapest(control, self._instance.completions(production)).trips
        self._keep(self._solution(production, trips))
        return trips

    def _anneal(self, control: Control, deadlines: Sequence[int], moves: int) -> Production:
        """Whole orders if they can be on time; otherwise ever smaller lots, which need more moves."""
        self._seed += 1
        whole = anneal(control, self._instance, deadlines, self._seed, moves)
        if self._is_on_time(whole, deadlines) or len(self._instance.release) == 1 or not moves:
            return whole
        if self.best is not None and self._seed % _RUNS_PER_SPLIT:
            return whole
        pieces = _PIECES[self._seed // _RUNS_PER_SPLIT % len(_PIECES)]
        split = anneal(control, self._instance, deadlines, self._seed, self._moves(pieces), pieces)
        return split if self._is_on_time(split, deadlines) else whole

    @property
    def _is_proven(self) -> bool:
        return self.best is not None and self.best.cost <= self.floor

    def _moves(self, pieces: int = 1) -> int:
        lots = self._instance.size * pieces
        if lots <= _FEW_LOTS:
            return _MOVES_PER_SQUARE * lots**2
        return _MOVES_PER_CUBE * min(lots, _MOST_WHOLE_LOTS if pieces == 1 else _MOST_SPLIT_LOTS) ** 3

    def _model(self, deadlines: Sequence[int], hint: Production | None) -> cp_models.ProductionModel:
        problem = cp_models.ProductionModel(self._instance, deadlines)
        if hint:
            problem.hint(hint)
        return problem

    def _is_on_time(self, production: Production, deadlines: Sequence[int]) -> bool:
        return all(done <= due for done, due in zip(self._instance.completions(production), deadlines, strict=True))

    def _solution(self, production: Production, trips: list[Trip] | None) -> Solution | None:
        return Solution(self._instance.setup_cost(production) + cost_of(trips), production, trips) if trips else None

    def _keep(self, solution: Solution | None) -> None:
        if solution and (self.best is None or solution.cost < self.best.cost):
            self.best = solution
            self._on_plan(solution, max(self.floor, self._least_setup))
