"""The list of trips, as the brief and the 3PL's dispatch list print it."""

from scheduling.common.case import day_and_hour
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import terms_of
from scheduling.wording import loads, units

Row = dict[str, str]


def when(case: InterstageCase, time: Number, *, always_dated: bool = True, is_due: bool = False) -> str:
    """On the clock where the case has one, and else since the start."""
    parts = day_and_hour(case, time, always_dated=always_dated, is_due=is_due)
    return " ".join(parts) if parts else units.time(case, time)


def trip_rows(case: InterstageCase, plan: Plan, *, for_dispatch: bool) -> list[Row]:
    """A sheet for drivers has no prices, and every date in full."""
    rows = []
    for number, (trip, cargo) in enumerate(zip(plan.trips, loads.cargoes(plan), strict=True), 1):
        terms = terms_of(case, trip.mode)
        rows.append(
            {
                "Trip": str(number),
                "Vehicle": trip.mode.capitalize(),
                "Leaves": when(case, trip.departs, always_dated=for_dispatch),
                "Arrives": when(case, trip.departs + terms.travel, always_dated=for_dispatch),
                "Load": loads.load(case, trip),
                **({} if for_dispatch else {"Cost": units.money(case, terms.cost)}),
                "Orders": cargo,
            }
        )
    return rows
