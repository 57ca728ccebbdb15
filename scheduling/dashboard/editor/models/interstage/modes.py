"""Starting terms for a kind of vehicle that a case lacks."""

from scheduling.common.case import Departure
from scheduling.dashboard.editor.suggestions import NEW_DEPARTURES, suggested_period
from scheduling.interstage.assumed import terms_of, with_assumed
from scheduling.interstage.case import Express, InterstageCase, Regular


def with_missing_mode(case: InterstageCase) -> InterstageCase:
    """The case with the kind of vehicle that it lacks, assumed to be on the terms of the kind that it has."""
    mode = "express" if case.regular else "regular"
    return with_assumed(case.replace(**{mode: _missing_mode(case)}), terms_of(mode))


def _missing_mode(case: InterstageCase) -> Regular | Express:
    other = case.regular or case.express
    assert other is not None
    if case.regular:
        return Express(
            capacity=other.capacity, travel=other.travel, return_time=other.travel, cost=other.cost, vehicles=None
        )
    period = suggested_period(case)
    departures = tuple(Departure(time=period * (index + 1)) for index in range(NEW_DEPARTURES))
    return Regular(capacity=other.capacity, travel=other.travel, cost=other.cost, departures=departures)
