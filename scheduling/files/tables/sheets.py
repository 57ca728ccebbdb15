"""From a file's bytes, or pasted text, to sheets of cells. The kind of file is known by its content."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from pathlib import Path

from scheduling.common.errors import InvalidInputError
from scheduling.files.reading import NotUnicodeError, decode, is_workbook, require_small
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.code_pages import decode_as, decode_legacy
from scheduling.files.tables.delimited import split_text

Cell = str | int | float | bool | datetime | date | time | timedelta | None

MOST_CELLS = 2_000_000
MOST_LINES = 100_000
LARGEST_UNPACKED = 100 * 2**20
_PATIENCE_SECONDS = 30
_WORKBOOK_FAULTS = {
    "locked": "the workbook is locked with a password; save a copy without one",
    "large": f"the workbook spans more than the limit of {MOST_CELLS:,} cells; copy the table into a new one",
    "damaged": "this cannot be opened as an xlsx, xls or ods workbook; it may be damaged or another kind of file",
}


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1, and an empty cell is `None`. A text file is one sheet with no name and a `delimiter`."""

    name: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    is_hidden: bool = False
    notes: tuple[str, ...] = ()


def read_sheets(content: bytes | str, choices: Choices) -> list[Sheet]:
    require_small(content)
    if isinstance(content, bytes) and is_workbook(content):
        return list(_workbook_sheets(content))
    text, notes = read_text(content, choices)
    rows, delimiter = split_text(text)
    return [Sheet("", [[cell or None for cell in row] for row in rows], delimiter, notes=notes)]


def read_text(content: bytes | str, choices: Choices) -> tuple[str, tuple[str, ...]]:
    """The text in any encoding, and what the user should know about it."""
    require_small(content)
    if isinstance(content, bytes) and choices.encoding:
        content = decode_as(content, choices.encoding)
    notes: tuple[str, ...] = ()
    try:
        text = decode(content)
    except NotUnicodeError:
        assert isinstance(content, bytes)
        if _is_mostly_utf8(content):
            raise
        text, note = ("\0", "") if b"\0" in content or content.startswith(b"%PDF") else decode_legacy(content)
        notes = (note,)
    if "\0" in text or text.lstrip()[:15].lower().startswith(("%pdf", "<!doctype", "<html", "<?xml", "<table")):
        raise InvalidInputError.at("", "this is not a table; save it as CSV, xlsx, xls or ods, or paste its cells")
    if max(text.count("\n"), text.count("\r")) > MOST_LINES or sum(map(text.count, ",;|\t ")) > MOST_CELLS:
        raise InvalidInputError.at("", f"the table is past the limit of {MOST_LINES:,} rows or {MOST_CELLS:,} cells")
    return text, notes


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    unusual = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * text.count("\N{REPLACEMENT CHARACTER}") < unusual and "\0" not in text


@lru_cache(maxsize=2)  # A page reads the same upload again after each answer.
def _workbook_sheets(content: bytes) -> tuple[Sheet, ...]:
    _require_small_when_unpacked(content)
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py")), str(MOST_CELLS)]
    try:
        run = subprocess.run(command, input=content, capture_output=True, timeout=_PATIENCE_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InvalidInputError.at("", _WORKBOOK_FAULTS["large"]) from None
    failure = "large" if re.search(rb"(?i)memory|cell limit", run.stderr) else "damaged"
    found = failure if run.returncode else pickle.loads(run.stdout)
    if isinstance(found, str):
        raise InvalidInputError.at("", _WORKBOOK_FAULTS[found])
    return tuple(
        Sheet(name, [[None if cell == "" else cell for cell in row] for row in rows], is_hidden=is_hidden)
        for name, is_hidden, rows in found
    )


def _require_small_when_unpacked(content: bytes) -> None:
    if not content.startswith(b"PK"):
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InvalidInputError.at("", _WORKBOOK_FAULTS["damaged"]) from None
    if size > LARGEST_UNPACKED:
        raise InvalidInputError.at("", f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 2**20} MB")


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_text(cell: Cell) -> str:
    """A cell as a spreadsheet would show it."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    return "" if cell is None else str(cell)


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
