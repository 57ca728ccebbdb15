"""Pinning variants of a case. Each function returns a new case, or raises `InvalidInputError`."""

from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.interstage.case import MOST_PINS, InterstageCase, Pin


def without_pins(case: InterstageCase) -> InterstageCase:
    return case.replace(pins=()) if case.pins else case


def add_pin(case: InterstageCase, name: str) -> InterstageCase:
    """The case with a copy of itself, as it is now, pinned under `name`."""
    if len(case.pins) >= MOST_PINS:
        raise InvalidInputError.at("pins", f"a case holds at most {MOST_PINS}; remove one first")
    return case.replace(pins=(*case.pins, _unique(Pin(name=name, case=without_pins(case)), case.pins)))


def rename_pin(case: InterstageCase, name: str, new_name: str) -> InterstageCase:
    old = _find(case, name)
    new = _unique(old.replace(name=new_name), remove_pin(case, name).pins)
    return case.replace(pins=tuple(new if pin is old else pin for pin in case.pins))


def remove_pin(case: InterstageCase, name: str) -> InterstageCase:
    old = _find(case, name)
    return case.replace(pins=tuple(pin for pin in case.pins if pin is not old))


def go_back_to(case: InterstageCase, name: str) -> InterstageCase:
    """The pinned variant, with all the pins of `case`."""
    return _find(case, name).case.replace(pins=case.pins)


def _find(case: InterstageCase, name: str) -> Pin:
    if (found := next((pin for pin in case.pins if pin.name == name), None)) is None:
        raise InvalidInputError.at("pins", f"there is no pin called {quote(name)}")
    return found


def _unique(pin: Pin, others: tuple[Pin, ...]) -> Pin:
    if any(other.name == pin.name for other in others):
        raise InvalidInputError.at("name", f"there is a pin called {quote(pin.name)} already; choose another name")
    return pin
