"""The nodes of the search over trips that are known to fail.

Memo: what remains to be done at a node follows from the orders placed, the work fixed at the start and the slots
left. It cannot get easier with a shorter makespan or a smaller budget. An entry holds all of these in full, so the
hash only picks its row, and a clash can lose an entry but never stand for another.
"""

from typing import Annotated, NamedTuple

import numpy as np

from scheduling.common.kernel import Grid, Ints, Records, helper, record_type
from scheduling.interstage.solvers.front.trip_path import END, START, Path, depth_of, words_for

_FAILURE = record_type("m1_work", "m2_work", "start_slots", "end_slots", "budget")
# These keep the memo near 40 MB at any size. Small cases get less, which is quicker to clear.
_MOST_ROWS = 2**19
_MOST_WORDS = 2**21
_FEWEST_ROWS = 16
# Two primes whose product leaves room in 64 bits to add a word.
_HASH_FACTOR, _HASH_MODULUS = 524_309, 1_000_000_007


class Memo(NamedTuple):
    """A row's node fails below its `least_makespan`. Where that is 0 the row is unused, and the rest is never read."""

    least_makespan: Ints
    failures: Annotated[Records, _FAILURE]
    placed_bits: Grid


def new_memo(orders: int) -> Memo:
    words = words_for(orders)
    rows = min(_FEWEST_ROWS << orders // 2, _MOST_ROWS, _MOST_WORDS // words) - 1
    return Memo(np.zeros(rows, np.int64), np.empty(rows, _FAILURE), np.empty((rows, words), np.int64))


@helper
def remember_failure(memo: Memo, path: Path, makespan: int) -> None:
    depth, row = depth_of(path), _row_for(memo, path)
    failure, start, end = memo.failures[row], path.fixed[depth, START], path.fixed[depth, END]
    failure["m1_work"], failure["m2_work"] = start["own_work"], start["other_work"]
    failure["start_slots"], failure["end_slots"] = start["slots"], end["slots"]
    memo.least_makespan[row], failure["budget"] = makespan + 1, path.nodes[depth]["budget"]
    for word in range(len(path.placed_bits)):
        memo.placed_bits[row, word] = path.placed_bits[word]


@helper
def is_known_to_fail(memo: Memo, path: Path, makespan: int) -> bool:
    depth, row = depth_of(path), _row_for(memo, path)
    failure, start, end = memo.failures[row], path.fixed[depth, START], path.fixed[depth, END]
    if makespan >= memo.least_makespan[row] or path.nodes[depth]["budget"] > failure["budget"]:
        return False
    if failure["m1_work"] != start["own_work"] or failure["m2_work"] != start["other_work"]:
        return False
    if failure["start_slots"] != start["slots"] or failure["end_slots"] != end["slots"]:
        return False
    return _are_equal(memo.placed_bits[row], path.placed_bits)


@helper
def _are_equal(words: Ints, others: Ints) -> bool:
    index = 0
    while index < len(words) and words[index] == others[index]:
        index += 1
    return index == len(words)


@helper
def _row_for(memo: Memo, path: Path) -> int:
    start, end = path.fixed[depth_of(path), START], path.fixed[depth_of(path), END]
    mixed = 0
    for number in (start["own_work"], start["slots"], end["slots"]):
        mixed = (mixed * _HASH_FACTOR + number) % _HASH_MODULUS
    for word in path.placed_bits:
        mixed = (mixed * _HASH_FACTOR + word) % _HASH_MODULUS
    return mixed % len(memo.failures)
