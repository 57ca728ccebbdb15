"""The sheet for what a case keeps besides its terms: the agreed deal, today's plan, and which terms are assumed."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import to_json

from scheduling.common.fields import value_at
from scheduling.files.cases.interstage.packed_sheet import PackedSheet
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.writing import Book
from scheduling.interstage.case import InterstageCase
from scheduling.wording import agreement, names, units

KEPT = PackedSheet(
    "Kept",
    ("What is kept", "As it was when saved", "Saved form (do not edit)"),
    "this entry was edited or cut short; delete its rows, or use the workbook as it was saved",
)
_AGREED, _ASSUMED = "Agreed deal", "Assumed terms"


def write_kept(book: Book, case: InterstageCase) -> None:
    if entries := list(_entries(case)):
        KEPT.write(book, entries)


def with_kept(case: InterstageCase, sheets: Sequence[Sheet]) -> InterstageCase:
    def take(name: str, value: Any) -> None:
        nonlocal case
        if name == _ASSUMED and isinstance(value, dict):
            # A term that was typed over in the workbook has now been given.
            marked = case.replace(assumed=list(value)).assumed
            case = case.replace(assumed=[path for path in marked if value[path] == _digest(case, path)])
        elif name in (_AGREED, names.TODAY):
            case = case.replace(deal=case.deal.replace(**{"agreed" if name == _AGREED else "today": value}))
        else:
            raise ValueError(name)

    KEPT.read(sheets, take)
    return case


def _entries(case: InterstageCase) -> Iterator[tuple[str, str, object]]:
    deal = case.deal.model_dump(mode="json")
    if agreed := case.deal.agreed:
        yield _AGREED, f"In it, {agreement.as_agreed(case, agreed)}.", deal["agreed"]
    if today := case.deal.today:
        size = f"{units.count(len(today.sequence), 'order')} on {units.count(len(today.loads), 'trip')}."
        yield names.TODAY, size, deal["today"]
    if case.assumed:
        digests = {path: _digest(case, path) for path in case.assumed}
        yield _ASSUMED, agreement.assumed_note(case, with_money=case.time_value is not None), digests


def _digest(case: InterstageCase, path: str) -> str:
    return hashlib.sha256(to_json(value_at(case, path), fallback=str)).hexdigest()[:8]
