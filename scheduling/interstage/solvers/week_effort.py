"""How a round's effort is shared between annealing and the exact search, with hours, sizes or due dates."""

from scheduling.interstage.solvers.instance import Instance

# What a unit of effort buys of annealing. Small cases need less, as their exact search ends soon.
_MOVES_A_PAIR, _MOST_MOVES = 5, 4_000
# Past this effort more starts are worth more than longer runs.
_MOST_ANNEALING_EFFORT = 6
# Above this many orders the exact search seldom ends, so it waits for an effort at which annealing levels off.
_EXACT_SIZE, _EFFORT_BEFORE_EXACT = 12, 32


def moves_for(instance: Instance, effort: int) -> int:
    """The length of one annealing run."""
    return min(effort, _MOST_ANNEALING_EFFORT) * min(_MOVES_A_PAIR * instance.size**2, _MOST_MOVES)


def exact_effort(instance: Instance, effort: int) -> int:
    return effort if instance.size <= _EXACT_SIZE else int(effort >= _EFFORT_BEFORE_EXACT)
