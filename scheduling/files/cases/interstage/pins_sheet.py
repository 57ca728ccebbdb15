"""The sheet of pinned variants. Each is kept whole, so that editing the other sheets leaves it as it was pinned."""

from collections.abc import Sequence

from scheduling.files.cases.interstage.packed_sheet import PackedSheet
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.writing import Book
from scheduling.interstage.case import DEAL_FIELDS, InterstageCase, Pin, deal_fields_in_use
from scheduling.wording.differences import summary

PINS = PackedSheet(
    "Pins",
    ("Pin", "How it differed when saved", "Pinned case (do not edit)"),
    "the pinned case was edited or cut short; delete this pin's rows, or use the workbook as it was saved",
)


def write_pins(book: Book, case: InterstageCase) -> None:
    PINS.write(book, ((pin.name, summary(pin.case, case), _fields(pin.case)) for pin in case.pins))


def pins_in(sheets: Sequence[Sheet]) -> tuple[Pin, ...]:
    pins: list[Pin] = []
    PINS.read(sheets, lambda name, fields: pins.append(Pin(name=name, case=fields)))
    return tuple(pins)


def _fields(case: InterstageCase) -> dict[str, object]:
    """Without the deal's fields while they are unset, so that an earlier release can read it."""
    unset = set(DEAL_FIELDS) - deal_fields_in_use(case)
    return case.model_dump(mode="json", exclude={"pins", *unset})
