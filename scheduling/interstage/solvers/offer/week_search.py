"""The 3PL's offer with working hours, sizes or due dates."""

from collections.abc import Callable

from scheduling.common.control import Control
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import ANY_COST, NARROW_BEAM
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.sequence_search import Search, search_on, search_sequences
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.offer.bounds import OfferBounds
from scheduling.interstage.solvers.offer.search import OfferSearch
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.trip_pattern import pattern_within
from scheduling.interstage.solvers.week_effort import exact_effort, moves_for

# Effort doubles each round. Past this, rounds would get too long for the two steps to help each other.
_MOST_EFFORT = 2**10


class WeekOfferSearch(OfferSearch):
    """Annealing finds offers. Prices and the search over single orders prove them; CP-SAT has none of the three."""

    def run(self, rounds: int = NEVER) -> None:
        instance = self._instance
        self.try_sequence(instance.by_due)
        ideal = ideal_line(instance, promise=self._promise).cheapest(self._control, beam=NARROW_BEAM)
        self.floor = ideal.floor
        for sequence in (instance.johnson, instance.by_m1, instance.by_m1[::-1].copy(), instance.by_m1_a_unit):
            if self.floor < NEVER and not self._control.stopped:
                self.try_sequence(sequence)
        if self._is_over:
            return
        bounds = OfferBounds(self._control, instance, self._promise)
        self._raise_floor(bounds)
        effort, searches, pricing = 1, dict[int, Search](), self._price(bounds)
        for _ in range(rounds):
            for trips in (next(iter(self.offers), None), ideal.solution):
                if not self._is_over:
                    self._resequence(trips, effort)
            if self._is_over:
                return
            if self._cost not in searches:
                searches = {self._cost: search_sequences(self._control, instance, self._cheaper, self._promise)}
            self._search_on(searches[self._cost], effort)
            if rounds == NEVER:  # A question with a few rounds is one of many, and too short for prices to settle.
                self._price_round(pricing, effort)
            effort = min(2 * effort, _MOST_EFFORT)

    @property
    def _cheaper(self) -> Box:
        return Box(NEVER, min(self._cost - 1, ANY_COST))

    def _resequence(self, trips: Solution | None, effort: int) -> None:
        instance = self._instance
        self._seed += 1
        if pattern := pattern_within(instance, trips, self._cheaper.cost, self._seed):
            start = self.offers[0].sequence if self.offers else instance.by_due
            run = Run(self._seed, moves_for(instance, effort), promise=self._promise)
            self.try_sequence(resequence(self._control, instance, start, pattern, run))

    def _search_on(self, search: Search, effort: int) -> None:
        has_ended, found = search_on(self._control, search, exact_effort(self._instance, effort), self._instance.size)
        if found:
            self.offers = [found]
            self.try_sequence(found.sequence)
        elif has_ended:
            self.floor = self._cost


def offer_search_for(control: Control, instance: Instance, promise: int, on_change: Callable[[], None]) -> OfferSearch:
    return (OfferSearch if instance.is_plain else WeekOfferSearch)(control, instance, promise, on_change)
