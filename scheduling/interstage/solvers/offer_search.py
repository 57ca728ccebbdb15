"""The 3PL's offer: the sequence and the deliveries that keep the promise at the least cost."""

import heapq
from collections.abc import Callable
from itertools import islice, takewhile

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Load, anneal
from scheduling.interstage.solvers.delivery import ANY_COST, NARROW_BEAM, Line
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.offer_bounds import Mix, OfferBounds

_OFFERS_KEPT = 6
_MIXES_PER_ROUND = 3


class OfferSearch:
    """`offers` are the cheapest found so far, each with other vehicles. No offer costs less than `floor`."""

    def __init__(self, control: Control, instance: Instance, promise: int, on_change: Callable[[], None]) -> None:
        self.offers: list[Solution] = []
        self.floor = 0
        self._control = control
        self._instance = instance
        self._promise = promise
        self._on_change = on_change
        self._seed = 0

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
        effort = 1
        while not self._is_over:
            self._anneal_round(bounds, effort)
            if effort == 1 and not self._is_over:
                bounds.tighten(self._cost)
                self._raise_floor(bounds)
            if not self._is_over:
                self._run_model(effort)
            effort = min(2 * effort, 2**12)

    def _raise_floor(self, bounds: OfferBounds) -> Mix | None:
        least = next(bounds.mixes(), None)
        self.floor = max(self.floor, least.cost if least else NEVER)
        return least

    def try_sequence(self, sequence: Ints) -> None:
        line = Line.of(self._instance, sequence, self._promise)
        beam = NEVER if self._instance.size <= 20 else 4 * NARROW_BEAM
        offer = line.cheapest(self._control, budget=min(self._cost, ANY_COST), beam=beam).solution
        if offer and offer.cost < self._cost:
            self.offers = [offer]
        elif offer and len(self.offers) < _OFFERS_KEPT and vehicles_of(offer) not in map(vehicles_of, self.offers):
            self.offers.append(offer)
        self._on_change()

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
        most_regular = min(count, len(fleet.slot_time)) if fleet.slot_step.all() else count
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
        moves = effort * 3 * min(self._instance.size, 100) ** 2
        loads = self._pack(mix)
        self.try_sequence(
            anneal(self._control, self._instance, loads, seed=self._seed, moves=moves, promise=self._promise)
        )

    def _pack(self, mix: Mix) -> list[Load]:
        """Trips with the modes spread evenly. The longest orders lead, and each other one joins the lightest trip."""
        instance, count = self._instance, mix.regular + mix.express
        is_express = np.diff(np.arange(count + 1) * mix.express // count)
        capacity = np.where(is_express, instance.fleet.express_capacity, instance.fleet.regular_capacity).tolist()
        longest_first, times = instance.by_m1[::-1].tolist(), instance.m1.tolist()
        turns = np.random.default_rng(self._seed).permutation(count).tolist()
        members: list[list[int]] = [[] for _ in range(count)]
        for trip, order in zip(turns, longest_first, strict=False):
            members[trip].append(order)
        lightest = sorted((0, 0, trip) for trip in range(count) if capacity[trip] > 1)
        for order in longest_first[count:]:
            work, size, trip = heapq.heappop(lightest)
            members[trip].append(order)
            if len(members[trip]) < capacity[trip]:
                heapq.heappush(lightest, (work + times[order], size + 1, trip))
        return list(zip(is_express.astype(bool).tolist(), members, strict=True))

    def _run_model(self, effort: int) -> None:
        """Let CP-SAT try to finish: at once on small cases, on larger ones when annealing has had its turn."""
        size = self._instance.size
        if effort < (size / 8) ** 3 or not has_cp_sat():
            return
        from scheduling.interstage.solvers import position_model  # OR-Tools takes half a second to load.

        if not position_model.is_small_enough(self._instance):
            return
        problem = position_model.PositionModel(self._instance)
        problem.longest_wait(at_most=self._promise)
        problem.model.add_linear_constraint(problem.cost, self.floor, min(self._cost - 1, ANY_COST))
        attempt = problem.minimize(self._control, problem.cost, work=max(0.05, effort / (10 * size)))
        self.floor = max(self.floor, min(attempt.floor, self._cost))
        if attempt.sequence is not None:
            self.try_sequence(attempt.sequence)


def vehicles_of(solution: Solution) -> tuple[list[int], int]:
    """The times of a solution's regular trips, and the number of its express trips."""
    trips = np.unique(solution.loads)
    regular = trips[trips % 2 == 0] // 2
    return sorted(solution.departs[regular].tolist()), len(trips) - len(regular)
