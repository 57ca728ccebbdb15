"""A sequence built block by block, each the first of the cheapest covering of the next stretch of the time line.

At the prices that prove the floor many coverings are equally cheap, and only a blend of them takes each order once. So
the price of a class rises while it is used too slowly, and falls while it is used too fast. It proves nothing.
"""

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import Instance
from scheduling.interstage.solvers.offer.covering import NO_DEPARTURE, Covering, cover
from scheduling.interstage.solvers.offer.relaxation import Floats, Prices, is_possible
from scheduling.interstage.solvers.offer.timeline import Timeline, largest_block

# The floor's own table judges what lies more than this many of the longest blocks ahead.
_BLOCKS_AHEAD = 2
# In mean prices of a seat: what a class gains for a chance surplus of its own orders, and of all those near it.
_OWN_PULL, _SHARED_PULL = 0.03, 0.3
# Classes are near each other within this share of all of them.
_NEAR = 0.1
# No one pull suits every case, so each dive scales both by up to this factor either way.
_PULL_SPREAD = 3.0


def dive(control: Control, instance: Instance, timeline: Timeline, prices: Prices, seed: int) -> Ints:
    """Orders that are left when no block fits go last."""
    return _Dive(control, instance, timeline, prices, seed).run()


class _Dive:
    def __init__(self, control: Control, instance: Instance, timeline: Timeline, prices: Prices, seed: int) -> None:
        self._control = control
        self._instance = instance
        self._timeline = _cautious(timeline)
        self._prices = prices
        self._rest = cover(control, timeline, prices).rest
        self._left = timeline.counts.copy()
        self._made = 0
        self._departures = self._timeline.departures
        least_cost = prices.orders @ timeline.counts + self._rest[0] if is_possible(self._rest[0]) else 0
        self._pull = least_cost / instance.size * _pull_by_distance(len(timeline.counts), seed)

    def run(self) -> Ints:
        instance, sequence = self._instance, []
        by_class = [orders.tolist() for orders in np.split(instance.by_m1, self._left.cumsum()[:-1])]
        while self._left.any():
            covering = self._cover_ahead()
            if self._control.stopped or not len(covering.kinds):
                break
            block = [by_class[group].pop() for group in np.repeat(np.arange(len(by_class)), covering.orders[0])[::-1]]
            sequence += block
            self._left -= covering.orders[0]
            self._made += int(instance.m1[block].sum())
            if covering.departures[0] != NO_DEPARTURE:
                self._departures = self._departures[covering.departures[0] + 1 :]
        return np.array(sequence + [order for orders in by_class for order in orders], np.int64)

    def _cover_ahead(self) -> Covering:
        timeline = self._timeline
        start, longest = -(-self._made // timeline.unit), largest_block(timeline.kinds)[2] + 1
        horizon = start + _BLOCKS_AHEAD * longest
        end, beyond = horizon + longest, self._rest[horizon : horizon + longest + 1]
        if end > timeline.end:
            horizon = end = start + int(self._left @ timeline.lengths)
            beyond = np.zeros(1, np.int64)
        self._departures = self._departures[np.searchsorted(self._departures["closes"], start) :]
        departures = self._departures[: np.searchsorted(self._departures["earliest"], horizon, side="right")].copy()
        departures["closes"] = np.minimum(departures["closes"], end)
        ahead = timeline._replace(counts=self._left, end=end, departures=departures)
        return cover(self._control, ahead, self._steered_prices(), start, beyond)

    def _steered_prices(self) -> Prices:
        counts = self._timeline.counts
        share_left = 1 - self._made / max(1, self._instance.m1.sum())
        left_over = (self._left - counts * share_left) / np.sqrt(counts.mean())
        steering = np.convolve(self._pull, left_over, "valid").astype(np.int64)
        return self._prices._replace(orders=self._prices.orders + steering)


def _pull_by_distance(classes: int, seed: int) -> Floats:
    """How much a class's surplus raises the price of another, from the farthest below it to the farthest above."""
    own, shared = np.array([_OWN_PULL, _SHARED_PULL]) * _PULL_SPREAD ** np.random.default_rng(seed).uniform(-1, 1, 2)
    distance, reach = np.abs(np.arange(1 - classes, classes)), _NEAR * classes
    pull: Floats = own * (distance == 0) + shared * np.exp(-distance / reach) / (2 * reach)
    return pull


def _cautious(timeline: Timeline) -> Timeline:
    """Only blocks that can be sent as they are: of one mode, and with coarse steps rounded against them."""
    stretch, departures = timeline.stretch, timeline.departures.copy()
    kinds = timeline.kinds[(timeline.kinds["regular"] == 0) | (timeline.kinds["express"] == 0)]
    kinds["window"] = np.maximum(0, kinds["window"] - stretch)
    kinds["longest"] += stretch * (kinds["seats"] + 1)
    # The window's opening, the block's start and its leader can each be out by a step.
    departures["opens"] += 3 * stretch * (departures["opens"] > 0)
    return timeline._replace(stretch=0, lengths=timeline.lengths + stretch, kinds=kinds, departures=departures)
