"""Prices on the orders that make the cheapest covering of the time line dear, and so prove that trips are needed.

Priced covering: whatever the prices, an offer's trips cost at least the cheapest covering's charge plus the prices of
all orders. That is worked out in whole numbers. The linear program here only suggests prices, by cutting planes in a
box around the best ones so far, so its rounding cannot spoil a proof.
"""

from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.highs import run_highs
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import NEVER, Fleet
from scheduling.interstage.solvers.offer.bounds import Cut, Mix
from scheduling.interstage.solvers.offer.covering import IMPOSSIBLE, Prices, cover
from scheduling.interstage.solvers.offer.timeline import Timeline

_Floats = NDArray[np.float64]

# Here a regular and an express trip together cost 1. In whole numbers they cost this much.
_PAIR_OF_TRIPS = 2**20
# Far above any useful price of an order, and low enough that no covering's charge overflows.
_HIGHEST_PRICE = 64
# The box grows after a step that gains a fair share of what was predicted, and shrinks slowly after a loss.
_FIRST_BOX, _SMALLEST_BOX, _BOX_GROWTH, _BOX_DECAY, _FAIR_SHARE = 0.05, 0.01, 1.5, 0.93, 0.25
# The program's own optimum swings widely, so prices move only part of the way there.
_STEP = 0.5
# The search ends when the box promises less than this share of the cost, or this share of a trip against a mix.
_COST_TOLERANCE, _TRIP_TOLERANCE = 5e-4, 5e-4


class _Use(NamedTuple):
    """What a covering takes: orders by class, and trips by mode."""

    orders: Ints
    trips: Ints


class _Trial(NamedTuple):
    """Prices by class and by mode, and the least that an offer's trips cost at them."""

    orders: _Floats
    trips: _Floats
    least: float


class Pricing:
    """Each search yields a cut for each covering that it works out, and starts from what the earlier ones learnt."""

    def __init__(self, control: Control, timeline: Timeline, fleet: Fleet) -> None:
        self._control = control
        self._timeline = timeline
        self._uses: list[_Use] = []
        trips = np.array(
            [fleet.regular_cost, fleet.express_cost] if fleet.regular_cost or fleet.express_cost else [1, 1]
        )
        trips, kinds = trips / trips.sum(), timeline.kinds
        seat = ((kinds["regular"] * trips[0] + kinds["express"] * trips[1]) / (kinds["seats"] + 1)).min(initial=1)
        self._best = _Trial(np.full(len(timeline.lengths), seat), trips, 0)

    @property
    def prices(self) -> Prices:
        """Those that gave the highest floor on the cost."""
        return _in_whole_numbers(self._best.orders, self._best.trips)

    def raise_cost(self, knots: int) -> Iterator[Cut]:
        """At the fleet's own prices for trips. Those of the orders are linear in the length between the knots."""
        for cut, best in self._climb(knots, None):
            self._best = best
            yield cut

    def rule_out(self, mix: Mix, knots: int) -> Iterator[Cut]:
        """With whatever prices for trips tell most against a mix."""
        target = np.array([mix.regular, mix.express])
        for cut, _ in self._climb(knots, target):
            yield cut
            if cut.rules_out(mix):
                return

    def _climb(self, knots: int, target: Ints | None) -> Iterator[tuple[Cut, _Trial]]:
        """Each cut comes with the best trial so far."""
        program = _Program(self._timeline, knots, target)
        for use in self._uses:
            program.add(use)
        orders, trips, box, best, predicted = self._best.orders, self._best.trips, _FIRST_BOX, None, 0.0
        while found := self._try(orders, trips):
            cut, trial = found[0], _Trial(orders, trips, found[0].least / _PAIR_OF_TRIPS)
            gain = program.score(trial) - program.score(best) if best else 0.0
            if best is None or gain > 0:
                best, box = trial, box * (_BOX_GROWTH if gain > _FAIR_SHARE * predicted else 1)
            else:
                box = max(_SMALLEST_BOX, box * _BOX_DECAY)
            yield cut, best
            program.add(found[1])
            hope = program.best_near(best, box)
            predicted = program.score(hope) - program.score(best) if hope else 0.0
            if not hope or predicted <= (_COST_TOLERANCE * max(1, best.least) if target is None else _TRIP_TOLERANCE):
                return
            orders = best.orders + _STEP * (hope.orders - best.orders)
            trips = best.trips + _STEP * (hope.trips - best.trips)

    def _try(self, orders: _Floats, trips: _Floats) -> tuple[Cut, _Use] | None:
        """`None` when stopped."""
        timeline, prices = self._timeline, _in_whole_numbers(orders, trips)
        covering = cover(self._control, timeline, prices)
        if self._control.stopped:
            return None
        kinds = timeline.kinds[covering.kinds]
        use = _Use(covering.orders.sum(axis=0), np.array([kinds["regular"].sum(), kinds["express"].sum()]))
        least = int(use.trips @ prices[:2] + (timeline.counts - use.orders) @ prices.orders)
        self._uses.append(use)
        return Cut(prices.regular, prices.express, NEVER if covering.rest[0] >= IMPOSSIBLE else least), use


def _in_whole_numbers(orders: _Floats, trips: _Floats) -> Prices:
    regular, express = (max(0, round(price * _PAIR_OF_TRIPS)) for price in trips.tolist())
    return Prices(regular, express, np.rint(orders * _PAIR_OF_TRIPS).astype(np.int64))


class _Program:
    """The coverings so far, each as a limit on what prices can prove.

    Its columns are the prices at the knots, those of the two modes, and the least cost.
    """

    def __init__(self, timeline: Timeline, knots: int, target: Ints | None) -> None:
        self._counts = timeline.counts
        self._knots, self._shares = _interpolation(timeline.lengths, knots)
        self._target = target
        self._columns = np.arange(len(self._knots) + 3, dtype=np.int32)
        count, solver = len(self._columns), highspy.Highs()  # type: ignore[no-untyped-call]
        solver.silent()
        solver.setOptionValue("threads", 1)  # Starting more would take ten times as long as the solve.
        solver.addVars(count, np.full(count, -np.inf), np.full(count, np.inf))
        solver.changeColsCost(3, self._columns[-3:], np.append(np.zeros(2) if target is None else target, -1.0))
        solver.addRow(1, 1, 2, self._columns[-3:-1], np.ones(2))
        self._solver = solver

    def score(self, trial: _Trial) -> float:
        return trial.least if self._target is None else trial.least - float(trial.trips @ self._target)

    def add(self, use: _Use) -> None:
        weights = np.concatenate([self._shares @ (self._counts - use.orders), use.trips, [-1]])
        self._solver.addRow(0, np.inf, len(weights), self._columns, weights)

    def best_near(self, centre: _Trial, box: float) -> _Trial | None:
        """The most that prices within the box could prove. `None` if HiGHS fails."""
        prices, room = centre.orders[self._knots], 0 if self._target is None else box
        low = np.append(np.maximum(prices - box, -_HIGHEST_PRICE), np.maximum(centre.trips - room, 0))
        high = np.append(np.minimum(prices + box, _HIGHEST_PRICE), centre.trips + room)
        self._solver.changeColsBounds(len(low), self._columns[:-1], low, high)
        run_highs(self._solver)
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values = np.array(self._solver.getSolution().col_value)
        return _Trial(values[:-3] @ self._shares, values[-3:-1], float(values[-1]))


def _interpolation(lengths: Ints, most_knots: int) -> tuple[Ints, _Floats]:
    """The classes that are knots, and each knot's share in the price of each class.

    Knots are spread both by rank and by length, so that the few long orders get several.
    """
    place = np.linspace(0, 1, len(lengths)) + (lengths - lengths[0]) / max(1, lengths[-1] - lengths[0])
    chosen = np.searchsorted(place, np.linspace(0, place[-1], most_knots))
    knots = np.unique(chosen) if most_knots < len(lengths) else np.arange(len(lengths))
    at = lengths + np.linspace(0, 0.5, len(lengths))  # Coarse steps give several classes one length.
    return knots, np.array([np.interp(at, at[knots], row) for row in np.eye(len(knots))])
