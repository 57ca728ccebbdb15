"""Where the orders are, in words."""

from collections.abc import Sequence

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.working_hours import PLANTS, Plant
from scheduling.interstage.timeline import OrderTimes
from scheduling.interstage.whereabouts import Stage
from scheduling.wording.names import plant_name, shorten

MOST_NAMED = 6


def stage_name(case: InterstageCase, stage: Stage, moment: Number | None = None) -> str:
    """With a `moment`, a plant that is closed then says so."""
    first, second = (
        plant_name(case, plant) + (" (closed)" if moment is not None and _is_closed(case, plant, moment) else "")
        for plant in PLANTS
    )
    names = ("Not started", f"At {first}", "Waiting to leave", "On the road", "Waiting to start", f"At {second}")
    return (*names, "Finished")[stage]


def roll_call(orders: Sequence[OrderTimes]) -> str:
    """The first few names, and how many more there are."""
    named = ", ".join(shorten(order.id, 24) for order in orders[:MOST_NAMED])
    return f"{named} and {len(orders) - MOST_NAMED:,} more" if len(orders) > MOST_NAMED else named


def _is_closed(case: InterstageCase, plant: Plant, moment: Number) -> bool:
    return open_time(case, plant).span(moment, 1)[0] > moment
