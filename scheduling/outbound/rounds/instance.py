"""A case of delivery rounds as arrays of whole steps."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scheduling.common.numbers import Number, Scale, simplest
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.costs import CostFunction

Array = NDArray[Any]

_LARGEST_COST = 2**61  # The search adds two costs, and the sum must fit 64 bits.


class Instance:
    """A round that starts with order i and departs at t delivers order h at `t + lead[i] + path[h]`.

    The arrays hold 64-bit numbers where no sum can overflow, and otherwise Python's own, which are slower.
    """

    def __init__(self, case: RoundsCase, custom: CostFunction | None = None) -> None:
        orders = case.orders
        self.size = len(orders)
        self.capacity = min(case.capacity or self.size, self.size)
        self._case, self._custom = case, custom
        columns = list(
            zip(*((it.processing, it.from_plant, it.to_next or 0, it.due or 0) for it in orders), strict=True)
        )
        self._time = Scale.of(time for column in columns for time in column)
        processing, from_plant, to_next, due = ([self._time.steps(time) for time in column] for column in columns)
        weights = [1 if case.objective == "total_delivery" else order.weight for order in orders]
        weight_scale = Scale.of(weights)
        weight = [weight_scale.steps(each) for each in weights]
        horizon = sum(processing) + 2 * sum(from_plant) + sum(to_next) + 1
        self.dtype: Any = object if custom or horizon * (sum(weight) + 1) >= _LARGEST_COST else np.int64

        self.made = np.cumsum(np.array(processing, self.dtype))
        self.from_plant = np.array(from_plant, self.dtype)
        self.path = np.cumsum(np.array([0, *to_next[:-1]], self.dtype))
        self.lead = self.from_plant - self.path
        self._weight = np.array(weight, self.dtype)
        due = [horizon if order.due is None else min(time, horizon) for order, time in zip(orders, due, strict=True)]
        self._due = np.array(due, self.dtype)

        counts_orders = case.objective == "weighted_late"
        self._cost_step = Fraction(1) if custom else weight_scale.step * (1 if counts_orders else self._time.step)
        # The most that one step of delay can add to the cost of the orders from each one on, where that is known.
        self.steepest = None if custom or counts_orders else _sums_from(self._weight)

    def cost(self, orders: Array, times: Array) -> Array:
        """What it costs to deliver each of these orders at its time."""
        if self._custom:
            pairs = zip(orders.tolist(), times.tolist(), strict=True)
            return np.array([self._custom(self._case.orders[h], self._time.value(time)) for h, time in pairs], object)
        match self._case.objective:
            case "weighted_late":
                costs = self._weight[orders] * (times > self._due[orders])
            case "weighted_tardiness":
                costs = self._weight[orders] * np.maximum(times - self._due[orders], 0)
            case _:
                costs = self._weight[orders] * times
        return np.asarray(costs, self.dtype)

    @cached_property
    def floors(self) -> Array:
        """No plan delivers the orders from each one on for less: each is taken at its own earliest time."""
        back, earliest = np.zeros(self.size + 1, self.dtype), np.zeros(self.size, self.dtype)
        for order in range(self.size):
            firsts = slice(max(0, order + 1 - self.capacity), order + 1)
            earliest[order] = (np.maximum(back[firsts], self.made[order]) + self.lead[firsts]).min() + self.path[order]
            back[order + 1] = earliest[order] + self.from_plant[order]
        return _sums_from(self.cost(np.arange(self.size), earliest))

    def value(self, cost: Any) -> Number:
        return simplest((cost if self.dtype is object else int(cost)) * self._cost_step)

    def steps(self, value: Number) -> Number:
        return simplest(value / self._cost_step)


def _sums_from(values: Array) -> Array:
    return np.append(np.cumsum(values[::-1])[::-1], np.zeros(1, values.dtype))
