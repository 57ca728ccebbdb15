"""How much is known about an answer."""

from enum import StrEnum


class Status(StrEnum):
    """How much is known about an answer. `OPTIMAL` and `INFEASIBLE` are only given with a proof."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"
    INVALID = "invalid"


PROVEN = (Status.OPTIMAL, Status.INFEASIBLE)
