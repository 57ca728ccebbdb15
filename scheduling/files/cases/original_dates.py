"""Due dates that were relaxed to get a plan. They stay in a pin, so that files, links and Undo all keep them."""

from scheduling.common.errors import InvalidInputError
from scheduling.files.cases.clock_times import with_start
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.pins import add_pin, remove_pin

PIN_NAME = "With the original due dates"


def original(case: InterstageCase) -> InterstageCase | None:
    return next((pin.case for pin in case.pins if pin.name == PIN_NAME), None)


def keep_original_dates(case: InterstageCase) -> InterstageCase:
    """Call it before relaxing them. Those that were kept first stay."""
    return case if original(case) else add_pin(case, PIN_NAME)


def forget_original_dates(case: InterstageCase) -> InterstageCase:
    return remove_pin(case, PIN_NAME) if original(case) else case


def with_dates_of(case: InterstageCase, other: InterstageCase) -> InterstageCase:
    """An order that `other` lacks keeps its own."""
    dates = {order.id: order.due for order in other.orders}
    return case.replace(orders=[order.replace(due=dates.get(order.id, order.due)) for order in case.orders])


def as_first_dated(case: InterstageCase) -> InterstageCase | None:
    """The case as it is now, with the original due dates. `None` if it has no others."""
    if (first := original(case)) is None:
        return None
    try:
        dated = with_dates_of(case, with_start(first, case.start)[0])
    except InvalidInputError:
        return None  # The start has moved past them.
    return None if dated == case else dated
