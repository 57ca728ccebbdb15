"""Prices on the orders under which even a relaxed offer is dear, and which so prove that trips are needed.

A *relaxation* lets an offer take each order any number of times. Its *charge* is the price of its trips less those of
the orders that it takes. Priced orders: whatever the prices, a real offer's trips cost at least the least charge plus
the prices of all orders. That is worked out in whole numbers. The linear program here only suggests prices, by cutting
planes in a box around the best ones so far, so its rounding cannot spoil a proof.
"""

from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np

from scheduling.common.control import Control
from scheduling.common.highs import run_highs
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import NEVER, Fleet
from scheduling.interstage.solvers.offer.bounds import Cut, Mix
from scheduling.interstage.solvers.offer.relaxation import Floats, Prices, Relaxation, Use

# Here a regular and an express trip together cost 1. In whole numbers they cost this much.
_PAIR_OF_TRIPS = 2**20
# Of an order's price in one search: far above any useful one, and low enough that no charge overflows.
_LARGEST_CHANGE = 16
# The box grows after a step that gains a fair share of what was predicted, and shrinks slowly after a loss.
_FIRST_BOX, _SMALLEST_BOX, _BOX_GROWTH, _BOX_DECAY, _FAIR_SHARE = 0.05, 0.01, 1.5, 0.93, 0.25
# The program's own optimum swings widely, so prices move only part of the way there.
_STEP = 0.5
# The search ends when the box promises no more than this share of the cost, or of a trip against a mix.
_TOLERANCE = 5e-4
# Searches settle in up to a few hundred steps, unless rounding keeps the program's promise just out of reach.
_MOST_STEPS = 600


class _Trial(NamedTuple):
    """Prices by class and by mode, and the least that an offer's trips cost at them."""

    orders: Floats
    trips: Floats
    least: float


class Pricing:
    """Each search yields a cut for each set of prices that it tries, and starts from what the earlier ones learnt."""

    def __init__(self, control: Control, relaxation: Relaxation, fleet: Fleet) -> None:
        self._control = control
        self._relaxation = relaxation
        self._uses: list[Use] = []
        costs = np.array([fleet.regular_cost, fleet.express_cost], float)
        trips = costs / costs.sum() if costs.any() else np.full(2, 0.5)
        self._best = _Trial(relaxation.shares * trips.max(), trips, 0)

    @property
    def prices(self) -> Prices:
        """Those that gave the highest floor on the cost."""
        return _in_whole_numbers(self._best)

    def raise_cost(self, knots: int) -> Iterator[Cut]:
        """At the fleet's own prices for trips. Those of the orders change by amounts that are linear between knots."""
        for cut, best in self._climb(knots, None):
            self._best = best
            yield cut

    def rule_out(self, mix: Mix, knots: int) -> Iterator[Cut]:
        """With whatever prices for trips tell most against a mix."""
        for cut, _ in self._climb(knots, np.array([mix.regular, mix.express])):
            yield cut
            if cut.rules_out(mix):
                return

    def _climb(self, knots: int, target: Ints | None) -> Iterator[tuple[Cut, _Trial]]:
        """Each cut comes with the best trial so far."""
        program = _Program(self._relaxation, self._best, knots, target)
        for earlier in self._uses:
            program.add(earlier)
        point = centre = program.origin
        best, box, hope = None, _FIRST_BOX, 0.0
        for _ in range(_MOST_STEPS):
            prices = _in_whole_numbers(program.trial(point, 0))
            use = self._relaxation.cheapest(self._control, prices)
            if self._control.stopped:
                return
            if use is None:
                yield Cut(prices.regular, prices.express, NEVER), self._best
                return
            least = int(use.trips @ prices[:2] + (self._relaxation.counts - use.orders) @ prices.orders)
            trial = program.trial(point, least / _PAIR_OF_TRIPS)
            gain = program.score(trial) - program.score(best or trial)
            if best is None or gain > 0:
                best, centre, box = trial, point, box * (_BOX_GROWTH if gain > _FAIR_SHARE * hope else 1)
            else:
                box = max(_SMALLEST_BOX, box * _BOX_DECAY)
            self._uses.append(use)
            yield Cut(prices.regular, prices.express, least), best
            program.add(use)
            aim, score = program.best_near(centre, box)
            hope, point = score - program.score(best), centre + _STEP * (aim - centre)
            if hope <= _TOLERANCE * (max(1, best.least) if target is None else 1):
                return


def _in_whole_numbers(trial: _Trial) -> Prices:
    regular, express = (max(0, round(price * _PAIR_OF_TRIPS)) for price in trial.trips.tolist())
    return Prices(regular, express, np.rint(trial.orders * _PAIR_OF_TRIPS).astype(np.int64))


class _Program:
    """The uses so far, each as a limit on what prices can prove.

    A *point* holds the changes in price at the knots, and the prices of the two modes. The last column is the cost.
    """

    def __init__(self, relaxation: Relaxation, start: _Trial, knots: int, target: Ints | None) -> None:
        self._counts = relaxation.counts
        self._start = start
        self._target = target
        classes = len(self._counts)
        self._hats = np.eye(classes) if classes <= knots else np.vstack([_hats(it, knots) for it in relaxation.traits])
        self.origin = np.append(np.zeros(len(self._hats)), start.trips)
        count, solver = len(self.origin) + 1, highspy.Highs()  # type: ignore[no-untyped-call]
        self._columns = np.arange(count, dtype=np.int32)
        solver.silent()
        solver.setOptionValue("threads", 1)  # Starting more would take ten times as long as the solve.
        solver.addVars(count, np.full(count, -np.inf), np.full(count, np.inf))
        solver.changeColsCost(3, self._columns[-3:], np.append(np.zeros(2) if target is None else target, -1.0))
        solver.addRow(1, 1, 2, self._columns[-3:-1], np.ones(2))
        self._solver = solver

    def trial(self, point: Floats, least: float) -> _Trial:
        return _Trial(self._start.orders + point[:-2] @ self._hats, point[-2:], least)

    def score(self, trial: _Trial) -> float:
        return trial.least if self._target is None else trial.least - float(trial.trips @ self._target)

    def add(self, use: Use) -> None:
        untaken = self._counts - use.orders
        weights = np.concatenate([self._hats @ untaken, use.trips, [-1]])
        self._solver.addRow(-float(self._start.orders @ untaken), np.inf, len(weights), self._columns, weights)

    def best_near(self, centre: Floats, box: float) -> tuple[Floats, float]:
        """The point within the box that could score most, and that score. If HiGHS fails, no point promises any."""
        low, high = np.maximum(centre - box, -_LARGEST_CHANGE), np.minimum(centre + box, _LARGEST_CHANGE)
        low[-2:] = centre[-2:] if self._target is None else np.maximum(low[-2:], 0)
        self._solver.changeColsBounds(len(low), self._columns[:-1], low, high)
        run_highs(self._solver)
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return centre, -np.inf
        return np.array(self._solver.getSolution().col_value[:-1]), -self._solver.getObjectiveValue()


def _hats(trait: Ints, most_knots: int) -> Floats:
    """Each knot's share in the price of each class, linear in a trait.

    Knots are spread both by rank and by value, so that the few long orders get several.
    """
    values = np.unique(trait)
    place = np.linspace(0, 1, len(values)) + (values - values[0]) / max(1, values[-1] - values[0])
    knots = values[np.unique(np.searchsorted(place, np.linspace(0, place[-1], most_knots)))]
    return np.array([np.interp(trait, knots, row) for row in np.eye(len(knots))])
