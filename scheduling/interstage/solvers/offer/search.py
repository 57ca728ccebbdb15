"""The 3PL's offer: the sequence and the deliveries that keep the promise at the least cost."""

from collections.abc import Callable, Iterator
from itertools import islice, takewhile
from math import inf

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.kernel import Ints, is_compiled
from scheduling.interstage.solvers.annealing import Run, anneal
from scheduling.interstage.solvers.delivery.line import ANY_COST, NARROW_BEAM, Line
from scheduling.interstage.solvers.instance import NEVER, REGULAR, Instance, Solution
from scheduling.interstage.solvers.offer.bounds import Cut, Mix, OfferBounds
from scheduling.interstage.solvers.offer.covering import relaxation_of
from scheduling.interstage.solvers.offer.dive import dive
from scheduling.interstage.solvers.offer.packing import pack
from scheduling.interstage.solvers.offer.pricing import Pricing
from scheduling.interstage.solvers.offer.seating import seating_within
from scheduling.interstage.solvers.offer.timeline import Timeline, has_blocks, timeline_within

# Equally cheap offers allow different makespans, but each one kept costs a sketch of the manufacturer's answer.
_OFFERS_KEPT = 6
# The bounds are only necessary, so the very cheapest mix may have no plan.
_MIXES_PER_ROUND = 3
# Effort doubles each round. Past this, more seeds are worth more than longer runs.
_MOST_EFFORT = 2**12
# Up to this size exact deliveries are quick for any fleet. Above it a beam will do, as a trial proves nothing.
_EXACT_SIZE, _TRIAL_BEAM = 20, 4 * NARROW_BEAM
# A unit of effort anneals each pair of orders about this often, up to a size at which rounds would get too long.
_MOVES_A_PAIR, _MOST_ORDERS_PAIRED = 3, 100
# With more orders, even the first round of annealing takes longer than prices and a dive, and gains less.
_MOST_ORDERS_ANNEALED_FIRST = 1_500
# CP-SAT settles this many orders at once. Its time grows steeply, so it waits for an effort of the ratio cubed.
_MODEL_SIZE = 8
# CP-SAT's deterministic time: enough to presolve, and then in step with the annealing.
_LEAST_MODEL_WORK, _EFFORT_AN_ORDER_AND_MODEL_WORK = 0.05, 10
# A unit of effort buys so many cells of a relaxed offer an order. That is generous, as it is most often the floor that
# is wrong once a round of annealing has failed.
_CELLS_AN_ORDER = 2 * 10**7
# One relaxed offer takes some hundredths of a second at most, and less in small cases: a search needs hundreds.
_MOST_CELLS, _MOST_CELLS_AN_ORDER = 2 * 10**8, 2 * 10**6
# What the linear program and the rest of a step take, in those terms.
_CELLS_A_PROGRAM = 10**7
# So many dives take nearly as long as a unit of annealing, at any size.
_DIVES_AN_EFFORT = 2
# As plain Python, seating more cells than this would leave the annealing no time. It gives no plans, so it can wait.
_MOST_PLAIN_CELLS = 10**5
# Few knots settle in few steps and mostly suffice. The last stage gives most cases a price for each length.
_KNOTS = (16, 48, 144)


class OfferSearch:
    """`offers` are the cheapest found so far, each with other vehicles. No offer costs less than `floor`."""

    def __init__(self, control: Control, instance: Instance, promise: int, on_change: Callable[[], None]) -> None:
        self.offers: list[Solution] = []
        self.floor = 0
        self._control = control
        self._instance = instance
        self._promise = promise
        self._on_change = on_change
        self._seed = self._dives = 0

    @property
    def _cost(self) -> int:
        return self.offers[0].cost if self.offers else NEVER

    @property
    def _is_over(self) -> bool:
        return self.floor >= self._cost or self._control.stopped

    def run(self) -> None:
        instance = self._instance
        self.try_sequence(instance.johnson)
        bounds = OfferBounds(self._control, instance, self._promise)
        least = self._raise_floor(bounds)
        if least is None or self._control.stopped:
            return
        self._anneal(least, effort=0)
        for sequence in (instance.by_m1, instance.by_m1[::-1].copy()):
            self.try_sequence(sequence)
        effort, pricing = 1, self._price(bounds)
        while not self._is_over:
            if effort > 1 or instance.size <= _MOST_ORDERS_ANNEALED_FIRST:
                self._anneal_round(bounds, effort)
            self._price_round(pricing, effort)
            if not self._is_over:
                self._run_model(effort)
            effort = min(2 * effort, _MOST_EFFORT)

    def _raise_floor(self, bounds: OfferBounds) -> Mix | None:
        least = next(bounds.mixes(), None)
        self.floor = max(self.floor, least.cost if least else NEVER)
        self._on_change()
        return least

    def try_sequence(self, sequence: Ints) -> None:
        line = Line.of(self._instance, sequence, self._promise)
        beam = NEVER if self._instance.size <= _EXACT_SIZE else _TRIAL_BEAM
        offer = line.cheapest(self._control, budget=min(self._cost, ANY_COST), beam=beam).solution
        if offer and offer.cost < self._cost:
            self.offers = [offer]
        elif offer and len(self.offers) < _OFFERS_KEPT and vehicles_of(offer) not in map(vehicles_of, self.offers):
            self.offers.append(offer)
        self._on_change()

    def _price_round(self, pricing: Iterator[float], effort: int) -> None:
        left: float = effort * _CELLS_AN_ORDER * self._instance.size
        while left > 0 and not self._is_over:
            left -= next(pricing, inf)

    def _price(self, bounds: OfferBounds) -> Iterator[float]:
        """Ever finer prices, for the cost and then against the cheapest mixes, and dives. Yields each step's work."""
        instance, promise = self._instance, self._promise
        most_work = min(_MOST_CELLS, _MOST_CELLS_AN_ORDER * instance.size)
        timeline = timeline_within(instance, promise, most_work) if has_blocks(instance) else None
        relaxation = relaxation_of(timeline) if timeline else seating_within(instance, promise, _MOST_CELLS)
        if relaxation is None:
            return
        while not (timeline or is_compiled()) and relaxation.work > _MOST_PLAIN_CELLS:
            yield inf
        pricing = Pricing(self._control, relaxation, instance.fleet)
        for knots in _KNOTS:
            yield from self._add_cuts(bounds, pricing.raise_cost(knots), relaxation.work)
            yield self._dive(timeline, pricing)
            tried = None
            while (least := self._raise_floor(bounds)) and least != tried:
                tried = least
                yield from self._add_cuts(bounds, pricing.rule_out(least, knots), relaxation.work)
            if knots >= len(relaxation.counts):
                break
        while timeline:
            yield self._dive(timeline, pricing)

    def _add_cuts(self, bounds: OfferBounds, cuts: Iterator[Cut], work: float) -> Iterator[float]:
        least = self._raise_floor(bounds)
        for cut in cuts:
            bounds.add(cut)
            if least and cut.rules_out(least):
                least = self._raise_floor(bounds)
            yield work + _CELLS_A_PROGRAM

    def _dive(self, timeline: Timeline | None, pricing: Pricing) -> float:
        """Returns its work."""
        if timeline is None:
            return 0
        self._dives += 1
        self.try_sequence(dive(self._control, self._instance, timeline, pricing.prices, self._dives))
        return _CELLS_AN_ORDER * self._instance.size / _DIVES_AN_EFFORT

    def _anneal_round(self, bounds: OfferBounds, effort: int) -> None:
        """Aim at the cheapest mixes, which would end the search, and then at ever smaller savings."""
        for mix in islice(takewhile(lambda mix: mix.cost < self._cost, bounds.mixes()), _MIXES_PER_ROUND):
            if not self._is_over and mix.cost < self._cost:
                self._anneal(mix, effort)
        cost = NEVER + 1
        while not self._is_over and self._cost < cost:
            cost = self._cost
            for mix in self._one_step_cheaper():
                if self._cost == cost and not self._is_over and bounds.could_carry(mix.regular, mix.express):
                    self._anneal(mix, effort)

    def _one_step_cheaper(self) -> list[Mix]:
        fleet, count = self._instance.fleet, self._instance.size
        most_regular = self._instance.most_regular_trips
        most_express = count if fleet.express_capacity else 0
        if not self.offers:
            return [Mix(NEVER, most_regular, most_express)]
        used = len(vehicles_of(self.offers[0])[0])
        mixes = []
        for regular in (used, used + 1, used - 1, used + 2):
            left = self._cost - 1 - regular * fleet.regular_cost
            if 0 <= regular <= most_regular and left >= 0:
                express = min(most_express, left // fleet.express_cost) if fleet.express_cost else most_express
                mixes.append(Mix(regular * fleet.regular_cost + express * fleet.express_cost, regular, express))
        return mixes

    def _anneal(self, mix: Mix, effort: int) -> None:
        self._seed += 1
        instance = self._instance
        moves = effort * _MOVES_A_PAIR * min(instance.size, _MOST_ORDERS_PAIRED) ** 2
        loads = pack(instance, mix.regular, mix.express, self._seed)
        self.try_sequence(anneal(self._control, instance, loads, Run(self._seed, moves, promise=self._promise)))

    def _run_model(self, effort: int) -> None:
        """Let CP-SAT try to finish: at once on small cases, on larger ones when annealing has had its turn."""
        size = self._instance.size
        if effort < (size / _MODEL_SIZE) ** 3 or not has_cp_sat():
            return
        from scheduling.interstage.solvers import position_model  # OR-Tools takes half a second to load.

        if not position_model.is_small_enough(self._instance):
            return
        problem = position_model.PositionModel(self._instance)
        problem.longest_wait(at_most=self._promise)
        problem.model.add_linear_constraint(problem.cost, self.floor, min(self._cost - 1, ANY_COST))
        work = max(_LEAST_MODEL_WORK, effort / (_EFFORT_AN_ORDER_AND_MODEL_WORK * size))
        attempt = problem.minimize(self._control, problem.cost, work=work)
        # The model holds only cheaper offers, so its floor says nothing past the best one's cost.
        self.floor = max(self.floor, min(attempt.floor, self._cost))
        if attempt.sequence is not None:
            self.try_sequence(attempt.sequence)


def vehicles_of(solution: Solution) -> tuple[list[int], int]:
    """The times of a solution's regular trips, and the number of its express trips."""
    trips = np.unique(solution.loads)
    regular = trips[trips % 2 == REGULAR] // 2
    return sorted(solution.departs[regular].tolist()), len(trips) - len(regular)
