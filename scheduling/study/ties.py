"""The other plans that cost the 3PL as little as the benchmark. The thesis does not say which of them it took."""

import random
from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Trip

State = tuple[int, int]  # Orders shipped, and the next regular vehicle that is free.


class _Step(NamedTuple):
    before: State
    trip: Trip
    makespan: Number  # What this trip alone makes certain.


class CheapestDeliveries:
    """Every cheapest way to ship a sequence within the promise, for the fleets that the generator makes.

    Trips carry consecutive orders, and each leaves as soon as it can: no plan here is slow by idling on purpose.
    """

    def __init__(self, case: InterstageCase, sequence: tuple[str, ...]) -> None:
        regular, express, promise = case.regular, case.express, case.responsiveness
        if not (regular and regular.capacity and express and express.capacity and express.vehicles is None and promise):
            raise ValueError("Ties are listed only for generated cases.")
        orders = {order.id: order for order in case.orders}
        made = list(accumulate(orders[name].m1 for name in sequence))
        work_left = list(accumulate(orders[name].m2 for name in reversed(sequence)))[::-1]
        slots = sorted(it.time for it in regular.departures for _ in range(it.vehicles or 0))
        count = len(sequence)
        self._sequence = sequence
        self._steps: dict[State, list[_Step]] = {(0, 0): []}
        self._ways: dict[State, int] = {(0, 0): 1}
        costs: list[dict[int, Number]] = [{0: 0}, *({} for _ in sequence)]
        for first in range(count):
            for free, cost in costs[first].items():
                for end in range(first + 1, min(count, first + max(regular.capacity, express.capacity)) + 1):
                    load, ready = sequence[first:end], made[end - 1]
                    slot = max(free, bisect_left(slots, ready))
                    options = [(Trip("express", ready, load), slot)]
                    if slot < len(slots):
                        options.append((Trip("regular", slots[slot], load), slot + 1))
                    for trip, next_free in options:
                        terms = regular if trip.mode == "regular" else express
                        arrives, total = trip.departs + terms.travel, cost + terms.cost
                        if len(load) > (terms.capacity or count) or arrives > made[first] + promise:
                            continue
                        after = (end, next_free)
                        if next_free not in costs[end] or total < costs[end][next_free]:
                            costs[end][next_free], self._steps[after], self._ways[after] = total, [], 0
                        if total == costs[end][next_free]:
                            self._steps[after].append(_Step((first, free), trip, arrives + work_left[first]))
                            self._ways[after] += self._ways[first, free]
        self.cost = min(costs[count].values())
        self._ends = [(count, free) for free, cost in costs[count].items() if cost == self.cost]

    def drawn(self, draw: random.Random) -> Plan:
        """One of the plans, each as likely as any other."""
        state, steps = self._ends[self._pick(draw, self._ends)], []
        while ways_in := self._steps[state]:
            steps.append(ways_in[self._pick(draw, [step.before for step in ways_in])])
            state = steps[-1].before
        return self._plan(steps)

    def slowest(self) -> Plan:
        longest: dict[State, Number] = defaultdict(int)

        def reach(step: _Step) -> Number:
            return max(step.makespan, longest[step.before])

        for state in sorted(self._steps):
            longest[state] = max(map(reach, self._steps[state]), default=0)
        state, steps = max(self._ends, key=longest.__getitem__), []
        while self._steps[state]:
            steps.append(max(self._steps[state], key=reach))
            state = steps[-1].before
        return self._plan(steps)

    def _pick(self, draw: random.Random, states: list[State]) -> int:
        # Whole numbers, as the counts of a long sequence overflow a float.
        totals = list(accumulate(self._ways[state] for state in states))
        return bisect_left(totals, draw.randint(1, totals[-1]))

    def _plan(self, steps: list[_Step]) -> Plan:
        trips = tuple(sorted((step.trip for step in reversed(steps)), key=lambda trip: trip.departs))
        return Plan(max(step.makespan for step in steps), self.cost, self._sequence, trips)
