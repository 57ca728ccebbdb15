"""From a loading of the model over trips to sequences, which then get their best deliveries as any other does."""

from collections.abc import Iterator

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints, Records
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.front.trip_model.pattern import YES
from scheduling.interstage.solvers.instance import EXPRESS, REGULAR, Instance
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.trip_pattern import Pattern


def sequences_of(instance: Instance, places: Ints, trips: Records) -> Iterator[Ints]:
    """Trip by trip. An express trip that overtakes needs orders on both sides of the regular one, so two are tried."""
    yield _by_place(instance, places)
    modes = _modes(trips)
    overtaken = np.flatnonzero((modes == REGULAR) & (trips["overtaken"] == YES))
    for later in (slice(-1, None), slice(1, None)) if len(overtaken) else ():
        moved = 2 * places
        for slow in overtaken:
            fast = np.flatnonzero(modes[:slow] == EXPRESS)[-1]
            moved[instance.by_m1[places[instance.by_m1] == 2 * fast][later]] = 4 * slow + 1
        yield _by_place(instance, moved)


def annealed(control: Control, instance: Instance, places: Ints, trips: Records, run: Run) -> Ints:
    """For what the model's own rounding does not know: split orders and due dates."""
    shipped = np.bincount(places // 2, instance.units, len(trips)).astype(np.int64).cumsum()
    pattern = Pattern(_modes(trips), np.maximum(shipped, 1))
    return resequence(control, instance, _by_place(instance, places), pattern, run)


def _modes(trips: Records) -> Ints:
    return np.where(trips["first_slot"] <= trips["last_slot"], REGULAR, EXPRESS)


def _by_place(instance: Instance, places: Ints) -> Ints:
    return np.lexsort((instance.due, places)).astype(np.int64)
