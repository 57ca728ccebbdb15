"""A term and its values, in words and with the case's units."""

from collections.abc import Mapping

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.what_if import timetable
from scheduling.interstage.what_if.more_hours import hours_in
from scheduling.interstage.what_if.terms import OVERTIME, SATURDAYS, TERMS
from scheduling.wording import hours, loads, names, units

_SETTINGS = {
    "promise": "a delivery promise of {}",
    "regular-price": "a regular trip price of {}",
    "express-price": "an express trip price of {}",
    "regular-travel": "a regular travel time of {}",
    "express-travel": "an express travel time of {}",
    "timetable-period": "{} between departures",
}
_CAPACITIES = {"regular-capacity": "a regular", "express-capacity": "an express"}
_TODAYS_HOURS = "today's hours"
_SHIFTED = {"timetable-offset": ("departures", "timetable"), "due-dates": ("due dates", "due dates")}


def unit(case: InterstageCase, term: str) -> str:
    counted = case.load_unit if term in _CAPACITIES else ""
    return {"time": case.time_unit, "money": case.currency, "count": counted}[TERMS[term].kind]


def title(case: InterstageCase, term: str) -> str:
    """The title of an axis or a column."""
    return units.with_unit(TERMS[term].title, unit(case, term))


def amount(case: InterstageCase, term: str, value: Number) -> str:
    kind = TERMS[term].kind
    if kind == "count":
        return loads.amount(case, int(value)) if unit(case, term) else units.number(value)
    return units.time(case, value) if kind == "time" else units.money(case, value)


def setting(case: InterstageCase, term: str, value: Number) -> str:
    """What follows "with" in a sentence, such as "2 express vehicles"."""
    if term in _CAPACITIES:
        return f"room for {loads.amount(case, int(value))} on {_CAPACITIES[term]} vehicle"
    if term == "express-vehicles":
        return units.count(value, "express vehicle")
    if term in _SHIFTED:
        moved, whole = _SHIFTED[term]
        length = units.duration(case, max(value, -value))
        return f"all {moved} {length} {'later' if value > 0 else 'earlier'}" if value else f"today's {whole}"
    if plants := _plants(term):
        where = "both plants" if len(plants) > 1 else names.plant_name(case, plants[0])
        length = units.duration(case, value)
        extra = "hour" if value == hours_in(case, 1) else length
        more = f"an extra {extra} a day" if term in OVERTIME else f"a Saturday shift of {length}"
        return f"{more if value else _TODAYS_HOURS} at {where}"
    return _SETTINGS[term].format(amount(case, term, value))


def settings(case: InterstageCase, changes: Mapping[str, Number]) -> str:
    return " and ".join(setting(case, term, value) for term, value in changes.items())


def change(case: InterstageCase, term: str, value: Number) -> str:
    """A step from today's value, as a heading."""
    today = TERMS[term].current(case)
    if TERMS[term].is_relative or today is None:
        return sentence_case(setting(case, term, value))
    return f"{TERMS[term].title} from {amount(case, term, today)} to {amount(case, term, value)}"


def consequence(case: InterstageCase, term: str, value: Number) -> str:
    """What a heading leaves unsaid: the new hours, or that vehicles would leave on further days."""
    if plants := _plants(term):
        after = TERMS[term].apply(case, value)
        labels = {it: names.plant_name(case, it) if len(plants) > 1 else "New hours" for it in plants}
        return " · ".join(f"{label}: {hours.of_plant(after, it)}" for it, label in labels.items())
    if term.startswith("timetable") and case.start and (before := timetable.days_served(case)):
        further = timetable.days_served(TERMS[term].apply(case, value)) - before
        return "Vehicles would also leave on days that have no departure today." if further else ""
    return ""


def _plants(term: str) -> tuple[Plant, ...]:
    return (OVERTIME[term],) if term in OVERTIME else SATURDAYS.get(term, ())


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
