"""What `tree.py` is asked, what it keeps while it searches, and what it gives back."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.kernel import Grid, Ints, Records, helper, record_type
from scheduling.interstage.solvers.front.trip_model.branches import (
    BRANCH,
    MOST_BRANCHES,
    NODE,
    Failures,
)
from scheduling.interstage.solvers.front.trip_model.pattern import (
    TRIP,
    SlotTable,
)
from scheduling.interstage.solvers.front.trip_model.program import Program, new_program
from scheduling.interstage.solvers.front.trip_model.rounding import Loading, new_loading
from scheduling.interstage.solvers.front.trip_model.simplex import Scratch, new_scratch
from scheduling.interstage.solvers.front.trip_model.transport import Mix, Transport
from scheduling.interstage.solvers.instance import NEVER

# A deeper node is left open.
MOST_DEPTH = 300

# A part's `floor` is on its idle time. In a pattern all trips have their modes and slots.
PART = record_type("floor", "is_pattern")
# `whole` is the idle time of the best whole loading. `lowest` is the least floor of a pattern that is left open, and
# `open` that of a node in the present one.
_PROGRESS = record_type("whole", "lowest", "open", "pattern_depth", "next_guess", "parts")


class Task(NamedTuple):
    """Look for idle times from `floor`, which is proven, to `cutoff`. Effort is in steps of the simplex method.

    Unless `trips` is one pattern, each pattern that is met gets a guess and is left open.
    """

    mix: Mix
    trips: Annotated[Records, TRIP]
    floor: int
    cutoff: int
    is_pattern: int
    effort: int
    moves_a_guess: int
    steps_between_guesses: int
    seed: int


class Findings(NamedTuple):
    """All that is left up to the idle time `whole` lies in `parts`. Without a whole loading, that is past the cutoff.

    `places` has the sum of each order's first and last trip in the best whole loading, or else in the rounded solution
    of the most promising pattern; -1 without either. `trips` is that pattern.
    """

    whole: int
    parts: Records
    trips_of_parts: NDArray[np.void]
    places: Ints
    trips: Records
    failures: Failures
    steps: int

    @property
    def floor(self) -> int:
        return int(self.parts["floor"].min(initial=self.whole))


class Path(NamedTuple):
    """By depth: the nodes from the root, and the basis with which each ended."""

    nodes: Records
    trips: Records
    branches: Records
    bases: Grid


class Search(NamedTuple):
    stop: Ints
    transport: Transport
    task: Task
    program: Program
    scratch: Scratch
    loading: Loading
    prices: Grid
    slot_table: SlotTable
    path: Path
    progress: Records
    findings: Findings


@helper
def begin(stop: Ints, transport: Transport, task: Task, failures: Failures) -> Search:
    count, most_parts = len(task.trips), 1 if task.is_pattern else MOST_BRANCHES * (task.effort + 2)
    program = new_program(transport.weights, transport.turns, count, task.floor, task.seed)
    nodes, trips = np.zeros(MOST_DEPTH, NODE), np.empty((MOST_DEPTH, count), TRIP)
    bases = np.empty((MOST_DEPTH, len(program.basis.memory)), np.int64)
    progress, table = np.zeros(1, _PROGRESS), np.zeros((2, count + 1, task.mix.regular + 2), np.int64)
    copy(task.trips, trips[0])
    nodes[0]["floor"], progress[0]["whole"] = task.floor, task.cutoff + 1
    progress[0]["open"] = progress[0]["lowest"] = NEVER
    progress[0]["pattern_depth"] = 0 if task.is_pattern else NEVER
    failures = Failures(failures.trips.copy(), failures.orders.copy(), failures.borders.copy())
    parts, trips_of_parts = np.empty(most_parts, PART), np.empty((most_parts, count), TRIP)
    return Search(
        stop,
        transport,
        task,
        program,
        new_scratch(program),
        new_loading(program, task.seed),
        np.zeros((3, count), np.int64),
        SlotTable(table[0], table[1]),
        Path(nodes, trips, np.empty((MOST_DEPTH, MOST_BRANCHES), BRANCH), bases),
        progress,
        Findings(0, parts, trips_of_parts, np.full(len(transport.turns), -1), task.trips.copy(), failures, 0),
    )


@helper
def copy(source: Records | Ints, target: Records | Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]
