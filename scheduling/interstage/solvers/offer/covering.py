"""The cheapest covering of the time line when orders have prices, and may be taken by any number of blocks.

A block's *charge* is that of its trips less the prices of its orders. A knapsack finds the least charge of each kind
and length of block, and a shortest path from the end of the time line backwards joins them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, allocation_free, compiled_as, helper, kernel
from scheduling.interstage.solvers.instance import NEVER
from scheduling.interstage.solvers.offer.relaxation import Prices, Relaxation, Use, is_possible
from scheduling.interstage.solvers.offer.timeline import Timeline, largest_block

NO_DEPARTURE = _NO_KIND = -1
_AT_THE_END = np.zeros(1, np.int64)


class Covering(NamedTuple):
    """`rest[t]` is the least charge from time t on. `kinds` and `departures` are by block.

    `orders` has a count by class for the first block, and one for all others: there may be a block for each step.
    """

    rest: Ints
    kinds: Ints
    departures: Ints
    orders: Grid


class _Step(NamedTuple):
    """A block of a covering, whose leader is of class `shortest` or longer."""

    kind: int
    departure: int
    shortest: int
    length: int


class _Blocks(NamedTuple):
    """`charge[kind, c, length]` is the least with a leader of class c or longer.

    `items` has a class for each order that a block could take. `follows[item, seats, time]` and
    `leads[kind, c, length]` are 0 where it is not taken, 1 where it is, and 2 where it is taken stretched.
    """

    charge: NDArray[np.int64]
    items: Ints
    follows: NDArray[np.int8]
    leads: NDArray[np.int8]


def cover(control: Control, timeline: Timeline, prices: Prices, start: int = 0, beyond: Ints = _AT_THE_END) -> Covering:
    """From `start` to where `beyond`, the last entries of `rest`, begins. It means nothing if the control stops it."""
    return Covering(*_cover(control, timeline, prices, start, beyond))


def relaxation_of(timeline: Timeline) -> Relaxation:
    def cheapest(control: Control, prices: Prices) -> Use | None:
        covering = cover(control, timeline, prices)
        kinds = timeline.kinds[covering.kinds]
        trips = np.array([kinds["regular"].sum(), kinds["express"].sum()])
        return Use(covering.orders.sum(axis=0), trips) if is_possible(covering.rest[0]) else None

    kinds = timeline.kinds
    share = ((kinds["regular"] + kinds["express"]) / (kinds["seats"] + 1)).min(initial=1)
    return Relaxation(
        timeline.counts, (timeline.lengths,), np.full(len(timeline.counts), share), timeline.work, cheapest
    )


@kernel
def _cover(stop: Ints, timeline: Timeline, prices: Prices, start: int, beyond: Ints) -> tuple[Ints, Ints, Ints, Grid]:
    blocks, horizon = _load_blocks(stop, timeline, prices), timeline.end + 1 - len(beyond)
    rest = np.full(timeline.end + 1, NEVER, np.int64)
    rest[horizon:] = beyond
    without = _work_backwards(stop, timeline, blocks, rest, start, horizon)
    steps = _trace(stop, timeline, blocks, rest.copy(), without, start, horizon)
    kinds, departures = np.zeros(len(steps), np.int64), np.zeros(len(steps), np.int64)
    orders = np.zeros((2, len(timeline.lengths)), np.int64)
    for index, step in enumerate(steps):
        kinds[index], departures[index] = step.kind, step.departure
        _unpack(timeline, blocks, step, orders[min(index, 1)])
    return rest, kinds, departures, orders


@helper
def _load_blocks(stop: Ints, timeline: Timeline, prices: Prices) -> _Blocks:
    """Orders join the followers by rising length. Before the last of a class does, it leads those so far."""
    kinds, lengths = timeline.kinds, timeline.lengths
    seats, window, longest = largest_block(kinds)
    items, count = np.empty(timeline.counts.sum(), np.int64), 0
    for group in range(len(lengths)):
        could_follow = min(seats, window // lengths[group]) if lengths[group] else seats
        for _ in range(min(timeline.counts[group], could_follow + 1)):
            items[count], count = group, count + 1
    blocks = _Blocks(
        np.full((len(kinds), len(lengths) + 1, longest + 1), NEVER, np.int64),
        items[:count],
        np.zeros((count, seats + 1, window + 1), np.int8),
        np.zeros((len(kinds), len(lengths), longest + 1), np.int8),
    )
    followers = np.full((seats + 1, window + 1), NEVER, np.int64)  # With at most so many seats, in just so much time.
    followers[:, 0] = 0
    for item in range(count):
        group = items[item]
        if stop[0]:
            break
        if item + 1 == count or items[item + 1] != group:
            _lead(timeline, prices, blocks, followers, group)
        for seat in range(seats, 0, -1):
            for extra in range(timeline.stretch + 1):
                span = lengths[group] + extra
                marks = blocks.follows[item, seat, span:]
                _lower(followers[seat, span:], followers[seat - 1], -prices.orders[group], marks, 1 + extra)
    for index in range(len(kinds)):
        for group in range(len(lengths) - 1, -1, -1):
            _lower(blocks.charge[index, group], blocks.charge[index, group + 1], 0, blocks.leads[index, group], 0)
    return blocks


@allocation_free
def _lead(timeline: Timeline, prices: Prices, blocks: _Blocks, followers: Grid, group: int) -> None:
    for index in range(len(timeline.kinds)):
        kind = timeline.kinds[index]
        charge = kind["regular"] * prices.regular + kind["express"] * prices.express - prices.orders[group]
        for extra in range(timeline.stretch + 1):
            span = timeline.lengths[group] + extra
            target, marks = blocks.charge[index, group, span : kind["longest"] + 1], blocks.leads[index, group, span:]
            _lower(target, followers[kind["seats"], : kind["window"] + 1], charge, marks, 1 + extra)


def _lower_each(target: Ints, source: Ints, plus: int, marks: NDArray[np.int8], mark: int) -> None:
    for index in range(min(len(target), len(source))):
        is_less = source[index] + plus < target[index]
        marks[index] = mark if is_less else marks[index]
        target[index] = min(target[index], source[index] + plus)


@compiled_as(_lower_each)
def _lower(target: Ints, source: Ints, plus: int, marks: NDArray[np.int8], mark: int) -> None:
    """Where `source + plus` is less, take it and note the mark. The longer row's end is left out."""
    offered = source[: len(target)] + plus
    is_less = np.flatnonzero(offered < target[: len(offered)])
    target[is_less], marks[is_less] = offered[is_less], mark


def _least_of_each_sum(one: Ints, other: Ints) -> int:
    least = NEVER
    for index in range(min(len(one), len(other))):
        least = min(least, one[index] + other[index])
    return least


@compiled_as(_least_of_each_sum)
def _least_sum(one: Ints, other: Ints) -> int:
    return int((one[: len(other)] + other[: len(one)]).min(initial=NEVER))


@helper
def _work_backwards(stop: Ints, timeline: Timeline, blocks: _Blocks, rest: Ints, start: int, horizon: int) -> Grid:
    """Fill `rest`, allowing one more departure at a time. Returns what each one found from its earliest start on."""
    departures, settled, widest = timeline.departures, horizon, 0
    for leaves in departures:
        widest = max(widest, leaves["closes"] + 1 - leaves["earliest"])
    without = np.empty((len(departures), widest), np.int64)
    last_start = horizon if horizon == timeline.end else horizon - 1  # Orders of zero length can start at the end.
    for index in range(len(departures) - 1, -1, -1):
        earliest, last = departures[index]["earliest"], departures[index]["closes"]
        first = max(start, earliest)
        if stop[0]:
            break
        _send_free(stop, timeline, blocks, rest, first, settled, timeline.end)
        settled = min(settled, first)
        for time in range(earliest, last + 1):
            without[index, time - earliest] = rest[time]
        _send_pinned(stop, timeline, blocks, rest, index, first, min(last, last_start) + 1)
        _send_free(stop, timeline, blocks, rest, first, min(last, horizon), last)
    _send_free(stop, timeline, blocks, rest, start, settled, timeline.end)
    return without


@allocation_free
def _send_free(stop: Ints, timeline: Timeline, blocks: _Blocks, rest: Ints, first: int, until: int, last: int) -> None:
    """Blocks that need no departure, start from `first` to just before `until`, and end by `last`. Each takes time."""
    for time in range(until - 1, first - 1, -1):
        if stop[0]:
            return
        for index in range(len(timeline.kinds)):
            kind = timeline.kinds[index]
            if not kind["is_pinned"]:
                charges = blocks.charge[index, 0, 1 : kind["longest"] + 1]
                rest[time] = min(rest[time], _least_sum(charges, rest[time + 1 : last + 1]))


@allocation_free
def _send_pinned(
    stop: Ints, timeline: Timeline, blocks: _Blocks, rest: Ints, departure: int, first: int, until: int
) -> None:
    """By rising time, so that each start sees only a rest that does not use this departure."""
    leaves, group = timeline.departures[departure], len(timeline.lengths)
    for time in range(first, until):
        if stop[0]:
            return
        while group and time + timeline.lengths[group - 1] + timeline.stretch >= leaves["opens"]:
            group -= 1
        least = rest[time]
        for index in range(len(timeline.kinds)):
            kind = timeline.kinds[index]
            if kind["is_pinned"] and kind["regular"] <= leaves["vehicles"]:
                charges = blocks.charge[index, group, : kind["longest"] + 1]
                least = min(least, _least_sum(charges, rest[time : leaves["closes"] + 1]))
        rest[time] = least


@helper
def _trace(
    stop: Ints, timeline: Timeline, blocks: _Blocks, rest: Ints, without: Grid, start: int, horizon: int
) -> list[_Step]:
    """Follow the cheapest covering forwards, undoing each departure's effect on `rest` as it is passed."""
    steps, time, departure = _timeless_steps(timeline, blocks), start, 0
    timeless, has_way = len(steps), is_possible(rest[start])
    while has_way and not stop[0] and (time < horizon or (horizon == timeline.end and rest[time] < 0)):
        charge = rest[time]
        step = _step_with(timeline, blocks, rest[time:], charge, NO_DEPARTURE, 0)
        if step.kind == _NO_KIND:
            leaves, departure = timeline.departures[departure], departure + 1
            for passed in range(leaves["earliest"], leaves["closes"] + 1):
                rest[passed] = without[departure - 1, passed - leaves["earliest"]]
            if rest[time] == charge:
                continue
            shortest = int(np.searchsorted(timeline.lengths, leaves["opens"] - time - timeline.stretch))
            step = _step_with(timeline, blocks, rest[time : leaves["closes"] + 1], charge, departure - 1, shortest)
        steps.append(step)
        time += step.length
    return steps[timeless:] + steps[:timeless]


@helper
def _timeless_steps(timeline: Timeline, blocks: _Blocks) -> list[_Step]:
    """Free blocks of zero length fit anywhere. There are at most as many as such orders, none cheaper than this one."""
    cheapest, least = _NO_KIND, 0
    for index in range(len(timeline.kinds)):
        if not timeline.kinds[index]["is_pinned"] and blocks.charge[index, 0, 0] < least:
            cheapest, least = index, blocks.charge[index, 0, 0]
    count = timeline.counts[: np.searchsorted(timeline.lengths, 1)].sum() if least else 0
    return [_Step(cheapest, NO_DEPARTURE, 0, 0) for _ in range(count)]


@allocation_free
def _step_with(timeline: Timeline, blocks: _Blocks, ahead: Ints, charge: int, departure: int, shortest: int) -> _Step:
    """The block, pinned to the departure if there is one, that makes `charge` together with what lies ahead."""
    is_pinned = departure != NO_DEPARTURE
    for index in range(len(timeline.kinds)):
        kind = timeline.kinds[index]
        if kind["is_pinned"] != is_pinned or (
            is_pinned and kind["regular"] > timeline.departures[departure]["vehicles"]
        ):
            continue
        for length in range(0 if is_pinned else 1, min(kind["longest"] + 1, len(ahead))):
            if blocks.charge[index, shortest, length] + ahead[length] == charge:
                return _Step(index, departure, shortest, length)
    return _Step(_NO_KIND, departure, shortest, 0)


@allocation_free
def _unpack(timeline: Timeline, blocks: _Blocks, step: _Step, orders: Ints) -> None:
    leader, seats = step.shortest, timeline.kinds[step.kind]["seats"]
    while not blocks.leads[step.kind, leader, step.length]:
        leader += 1
    orders[leader] += 1
    left = step.length - (timeline.lengths[leader] + int(blocks.leads[step.kind, leader, step.length]) - 1)
    for item in range(len(blocks.items) - 2, -1, -1):
        group, mark = blocks.items[item], int(blocks.follows[item, seats, left])
        if mark and blocks.items[item + 1] <= leader:
            orders[group] += 1
            left, seats = left - (timeline.lengths[group] + mark - 1), seats - 1
