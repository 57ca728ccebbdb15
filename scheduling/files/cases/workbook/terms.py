"""What a terms sheet holds. A label that was ever released must stay readable: rename it by adding a spelling."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from scheduling.files import layouts

# Raised when a workbook holds something that an older release would misread or silently drop.
WORKBOOK_FORMAT = 2
FORMAT_WITHOUT_PINS = 1

TERMS_SHEET = "Terms"
ORDERS_SHEET = "Orders"
UNLIMITED = "unlimited"


class Kind(Enum):
    TEXT = auto()
    MOMENT = auto()
    DURATION = auto()
    NUMBER = auto()
    CHOICE = auto()


@dataclass(frozen=True)
class Term:
    """One row. `path` leads to the field in a case file, and is itself accepted as a label."""

    path: str
    label: str
    kind: Kind
    meaning: str
    unit: str = ""  # With {time} and {money} for the case's own.
    no_limit: str = ""  # The word for `None`, where that means no limit.
    spellings: tuple[str, ...] = ()
    choices: tuple[tuple[str | bool, str], ...] = ()  # Each value, with its label.


@dataclass(frozen=True)
class Section:
    title: str
    terms: tuple[Term, ...]


_TRIP = "The price of one trip, full or not"
_TRAVEL = "From the first plant to the second"
_CAPACITY = f"Orders on one vehicle, or {UNLIMITED}"

FORMAT = Term("format", "Format", Kind.NUMBER, "The layout of this workbook. Leave it as it is.")
MODEL = Term("model", "Model", Kind.TEXT, "The kind of case. Leave it as it is.")
CHECKSUM = Term("checksum", "Checksum", Kind.TEXT, "Tells which sheets were edited. It needs no updating.")
CLOCK_TIMES = Term(
    "clock_times", "Clock times", Kind.TEXT, "These stay where they are on the clock if the start moves."
)
BOOKKEEPING = (MODEL, FORMAT, CHECKSUM, CLOCK_TIMES)
FIRST_PLANT = Term("names.m1", "First plant", Kind.TEXT, "Where orders are made (M1)", spellings=("M1",))
SECOND_PLANT = Term("names.m2", "Second plant", Kind.TEXT, "Where orders are finished (M2)", spellings=("M2",))
TIME_UNIT = Term(
    "time_unit", "Time unit", Kind.TEXT, "Such as h, min or days. All times are in it.", spellings=("unit",)
)
CURRENCY = Term("currency", "Currency", Kind.TEXT, "Such as € or CHF. Optional.")
START = Term(
    "start",
    "Start",
    Kind.MOMENT,
    "When the first plant starts, such as 2026-03-02 06:00. Optional.",
    spellings=("start time", "start date"),
)
RULE = Term(
    "timetable",
    "Timetable rule",
    Kind.TEXT,
    "In place of the Timetable sheet, such as: every 8 hours from 06:00, 2 vehicles",
    spellings=("rule", "departures", "regular departures", "regular timetable"),
)

SPEED = Term(
    "speed",
    "Speed",
    Kind.NUMBER,
    "Optional. Empty cells under Travel then come from the positions under Customers, rounded up to whole minutes.",
    "per hour",
    spellings=("travel speed", "average speed"),
)

_ABOUT = (
    Term("name", "Name", Kind.TEXT, "What pages and reports call this case", spellings=("case", "case name", "title")),
    Term("description", "Description", Kind.TEXT, "Optional"),
    TIME_UNIT,
    CURRENCY,
    START,
)
_AGREEMENT = (
    Term(
        "responsiveness",
        "Delivery promise",
        Kind.DURATION,
        "The longest from being made to reaching the second plant (T), or none",
        "{time}",
        "none",
        ("promise", "T"),
    ),
    Term(
        "time_value",
        "Value of time",
        Kind.NUMBER,
        "What finishing one time unit sooner is worth to the manufacturer (w). Optional.",
        "{money} per {time}",
        spellings=("w",),
    ),
)
_REGULAR = (
    Term("regular.capacity", "Regular capacity", Kind.NUMBER, _CAPACITY, "orders", UNLIMITED),
    Term("regular.travel", "Regular travel time", Kind.DURATION, _TRAVEL, "{time}"),
    Term("regular.cost", "Regular price", Kind.NUMBER, _TRIP, "{money}"),
    RULE,
)
_EXPRESS = (
    Term("express.capacity", "Express capacity", Kind.NUMBER, _CAPACITY, "orders", UNLIMITED),
    Term("express.travel", "Express travel time", Kind.DURATION, _TRAVEL, "{time}"),
    Term("express.return", "Express return time", Kind.DURATION, "Back to the first plant", "{time}"),
    Term("express.cost", "Express price", Kind.NUMBER, _TRIP, "{money}"),
    Term("express.vehicles", "Express vehicles", Kind.NUMBER, f"The fleet, or {UNLIMITED}", "vehicles", UNLIMITED),
)
_NAMES = (
    Term("names.manufacturer", "Manufacturer", Kind.TEXT, "Makes and finishes the orders"),
    Term("names.3pl", "3PL", Kind.TEXT, "The logistics provider, which carries them", spellings=("provider",)),
    FIRST_PLANT,
    SECOND_PLANT,
)

_OUTBOUND_ABOUT = (*_ABOUT[:-1], replace(START, meaning="When work starts, such as 2026-03-02 06:00. Optional."))
_OUTBOUND_NAMES = (replace(_NAMES[0], meaning="Makes the orders"), _NAMES[1])
_KINDS = {layouts.Kind.DURATION: Kind.DURATION, layouts.Kind.FLAG: Kind.CHOICE, layouts.Kind.CHOICE: Kind.CHOICE}
_UNITS = {layouts.Kind.DURATION: "{time}", layouts.Kind.MONEY: "{money}"}


def _term(field: layouts.Field) -> Term:
    choices = ((True, "yes"), (False, "no")) if field.kind is layouts.Kind.FLAG else tuple(field.choices.items())
    no_limit = UNLIMITED if field.may_be_unlimited else ""
    meaning = f"{field.help}, or {no_limit}" if no_limit else field.help
    kind, unit = _KINDS.get(field.kind, Kind.NUMBER), _UNITS.get(field.kind, "")
    return Term(field.name, field.title, kind, meaning, unit, no_limit, field.synonyms, choices)


def _sections(layout: layouts.ModelLayout) -> tuple[Section, ...]:
    rule = (RULE,) if layout.table(layouts.DEPARTURES) else ()
    speed = (SPEED,) if layout.matrices else ()
    return (
        Section("The case", _OUTBOUND_ABOUT),
        Section("Production and transport", (*map(_term, layout.terms), *rule, *speed)),
        Section("Names", _OUTBOUND_NAMES),
        Section("This workbook", BOOKKEEPING),
    )


SECTIONS: dict[str, tuple[Section, ...]] = {
    layouts.INTERSTAGE: (
        Section("The case", _ABOUT),
        Section("The agreement", _AGREEMENT),
        Section("Regular transport", _REGULAR),
        Section("Express transport", _EXPRESS),
        Section("Names", _NAMES),
        Section("This workbook", BOOKKEEPING),
    ),
    **{model: _sections(layout) for model, layout in layouts.LAYOUTS.items()},
}
