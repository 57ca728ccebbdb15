"""The separate and the coordinated plan: annealing and listed trips find them, and CP-SAT proves them."""

import math
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.outbound.routing import cp_models
from scheduling.outbound.routing.annealing import anneal
from scheduling.outbound.routing.instance import Instance, Production
from scheduling.outbound.routing.routes import Trip, TripList, cost_of, deadlines_of

_WORK_FOR_THE_TIES = 0.4
_MOST_ORDERS_FOR_THE_TIES = 25  # Beyond this CP-SAT adds nothing to the annealer's own preference.
_SHARE_FOR_THE_SEPARATE_PLAN = 0.6
_ANNEALING_RUNS = 6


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
        self._seed = 100
        with control.part(0.25) as part:
            self.trips = TripList(part, instance)
        with control.part(0.1) as part:
            self._least_setup = cp_models.least_setup_cost(part, instance)

    def separate(self, control: Control) -> Separate:
        """The least setup cost under the direct deadlines, then the earliest completions, then the cheapest trips."""
        instance, deadlines = self._instance, self._instance.direct_deadlines
        if any(first > last for first, last in zip(instance.earliest, deadlines, strict=True)):
            return Separate(None, None, math.inf, 0)
        with control.part(0.85 if instance.size <= _MOST_ORDERS_FOR_THE_TIES else 0.6) as part:
            production, setup_floor = self._produce(part, deadlines)
        if production is None:
            return Separate(None, None, setup_floor, 0)
        trips, transport_floor = self.trips.cheapest(control, instance.completions(production))
        if instance.setup_cost(production) > setup_floor:  # A cheaper production could need quite other trips.
            transport_floor = self.trips.cheapest(control, instance.earliest).floor
        return Separate(production, self._solution(production, trips), setup_floor, transport_floor)

    def _produce(self, control: Control, deadlines: list[int]) -> tuple[Production | None, float]:
        instance, floor = self._instance, float(self._least_setup)

        def rank(production: Production) -> tuple[int, int]:
            return instance.setup_cost(production), sum(instance.completions(production))

        found: list[Production] = []
        with control.part(0.5) as part:
            for run in range(_ANNEALING_RUNS + 1):
                production = self._anneal(part, deadlines, self._moves() if run else 0)
                if self._is_on_time(production, deadlines):
                    found = [min([*found, production], key=rank)]
                    self._keep(self._solution(found[0], self.trips.greedy(instance.completions(found[0]))))
        if cp_models.is_within_reach(control, instance) and (not found or rank(found[0])[0] > floor):
            problem = self._model(deadlines, found)
            problem.model.add(problem.setup_cost >= self._least_setup)
            with control.part(0.9) as part:
                attempt = problem.minimize(part, problem.setup_cost)
            floor = max(floor, attempt.floor)
            found += filter(None, [attempt.production])
        if found and instance.size <= _MOST_ORDERS_FOR_THE_TIES and cp_models.is_within_reach(control, instance):
            problem = self._model(deadlines, [min(found, key=rank)])
            problem.model.add(problem.setup_cost <= min(map(rank, found))[0])
            found += filter(None, [problem.minimize(control, sum(problem.done), _WORK_FOR_THE_TIES).production])
        return min(found, key=rank, default=None), floor

    def coordinate(self, control: Control) -> None:
        """Improves `best` and `floor`, starting from the separate plan."""
        instance = self._instance
        with control.part(0.2) as part:
            wished, transport_floor = self.trips.cheapest(part, instance.earliest)
        self.floor = self._least_setup + transport_floor
        if self.floor == math.inf:
            return
        with control.part(_SHARE_FOR_THE_SEPARATE_PLAN) as part:
            self._keep(self.separate(part).solution)
        if self.best and not self._is_proven:  # Its trips may have been cut short.
            with control.part(0.5) as part:
                trips = self.trips.cheapest(part, instance.completions(self.best.production)).trips
            self._keep(self._solution(self.best.production, trips))
        exact = cp_models.is_within_reach(control, instance)
        with control.part(0.5 if exact else 1) as part:
            self._alternate(part, wished, (60 if instance.size > 12 else 4) if exact else 10**6)
        latest = self.trips.latest_departures()
        if self._is_proven or not cp_models.is_within_reach(control, instance) or min(latest) < 0:
            return
        problem = self._model(latest, [self.best.production] if self.best else [])
        transport = problem.add_trips(self.trips.trips, self.best.trips if self.best else ())
        problem.model.add(problem.setup_cost >= self._least_setup)
        problem.model.add(transport >= int(transport_floor))
        with control.part(0.97) as part:
            production, floor = problem.minimize(part, problem.setup_cost + transport)
        if self.trips.is_complete:
            self.floor = max(self.floor, floor)
        if production:
            self._keep(self._solution(production, self.trips.cheapest(control, instance.completions(production)).trips))

    def _alternate(self, control: Control, wished: list[Trip] | None, runs: int) -> None:
        """Produce toward the departures of good trips, then choose the trips for what was reached."""
        instance, draw, latest = self._instance, random.Random(0), self.trips.latest_departures()
        for run in range(runs):
            if self._is_proven or control.stopped:
                return
            # Each trip of the target is a wish that costs setups. Later runs give some up, or adopt a few new ones.
            kept = [trip for trip in self.best.trips if draw.random() > 0.15] if self.best and run else []
            share = draw.choice([0.0, 0.15, 0.3, 0.6]) if kept else 1.0
            adopted = [trip for trip in wished or () if draw.random() < share]
            deadlines = list(latest)
            for trip in (*kept, *adopted):
                for order in trip.orders:
                    deadlines[order] = trip.latest
            for _ in range(2):  # The second pass saves setups under the trips that the first one allowed.
                production = self._anneal(control, deadlines, self._moves())
                if self.best and instance.setup_cost(production) + self.floor - self._least_setup >= self.best.cost:
                    break
                trips = self.trips.cheapest(control, instance.completions(production)).trips
                self._keep(self._solution(production, trips))
                if trips is None or self._is_proven:
                    break
                deadlines = deadlines_of(instance.size, trips)

    def _anneal(self, control: Control, deadlines: Sequence[int], moves: int) -> Production:
        """Whole orders if they can be on time; otherwise ever smaller lots, which need more moves."""
        self._seed += 1
        whole = anneal(control, self._instance, deadlines, self._seed, moves)
        if self._is_on_time(whole, deadlines) or len(self._instance.release) == 1 or not moves:
            return whole
        if self.best is not None and self._seed % 3:  # Most often it is the wish that is too bold.
            return whole
        pieces = 2 + self._seed // 3 % 3
        split = anneal(control, self._instance, deadlines, self._seed, self._moves(pieces), pieces)
        return split if self._is_on_time(split, deadlines) else whole

    @property
    def _is_proven(self) -> bool:
        return self.best is not None and self.best.cost <= self.floor

    def _moves(self, pieces: int = 1) -> int:
        lots = self._instance.size * pieces
        return 60 * min(lots, 35 if pieces == 1 else 20) ** 3 if lots > 8 else 20 * lots**2

    def _model(self, deadlines: Sequence[int], hints: list[Production]) -> cp_models.ProductionModel:
        problem = cp_models.ProductionModel(self._instance, deadlines)
        for hint in hints:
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
