"""A term and its values, in words and with the case's units."""

from collections.abc import Mapping

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording import units

_SETTINGS = {
    "promise": "a delivery promise of {}",
    "regular-price": "a regular trip price of {}",
    "express-price": "an express trip price of {}",
    "regular-travel": "a regular travel time of {}",
    "express-travel": "an express travel time of {}",
    "timetable-period": "{} between departures",
}
_COUNTED = {
    "regular-capacity": ("order", "room for {} on a regular vehicle"),
    "express-capacity": ("order", "room for {} on an express vehicle"),
    "express-vehicles": ("express vehicle", "{}"),
}


def unit(case: InterstageCase, term: str) -> str:
    return {"time": case.time_unit, "money": case.currency, "count": ""}[TERMS[term].kind]


def title(case: InterstageCase, term: str) -> str:
    """The title of an axis or a column."""
    return units.with_unit(TERMS[term].title, unit(case, term))


def amount(case: InterstageCase, term: str, value: Number) -> str:
    kind = TERMS[term].kind
    if kind == "count":
        return units.number(value)
    return units.time(case, value) if kind == "time" else units.money(case, value)


def setting(case: InterstageCase, term: str, value: Number) -> str:
    """What follows "with" in a sentence, such as "2 express vehicles"."""
    if term in _COUNTED:
        noun, phrase = _COUNTED[term]
        return phrase.format(units.count(value, noun))
    if term == "timetable-offset":
        if not value:
            return "today's timetable"
        return f"all departures {units.duration(case, max(value, -value))} {'later' if value > 0 else 'earlier'}"
    return _SETTINGS[term].format(amount(case, term, value))


def settings(case: InterstageCase, changes: Mapping[str, Number]) -> str:
    return " and ".join(setting(case, term, value) for term, value in changes.items())


def change(case: InterstageCase, term: str, value: Number) -> str:
    """A step from today's value, as a heading."""
    today = TERMS[term].current(case)
    if term == "timetable-offset" or today is None:
        return sentence_case(setting(case, term, value))
    return f"{TERMS[term].title} from {amount(case, term, today)} to {amount(case, term, value)}"


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
