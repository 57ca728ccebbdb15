"""From a file's bytes, or pasted text, to sheets of cells. The kind of file is known by its content."""

import pickle
import re
import subprocess
import sys
from functools import lru_cache
from pathlib import Path

from scheduling.common.errors import InvalidInputError
from scheduling.files.choices import Choices
from scheduling.files.sheets import workbooks
from scheduling.files.sheets.cells import MOST_CELLS, Broken, Cell, Sheet, address_of, is_error
from scheduling.files.sheets.code_pages import decode_as, decode_legacy
from scheduling.files.sheets.delimited import split_text
from scheduling.files.sheets.text_files import NotUnicodeError, decode, is_workbook, require_small
from scheduling.files.sheets.workbooks.refusals import DAMAGED, TOO_LARGE

MOST_LINES = 100_000
_PATIENCE_SECONDS = 30


def read_sheets(content: bytes | str, choices: Choices) -> list[Sheet]:
    require_small(content)
    if isinstance(content, bytes) and is_workbook(content):
        return list(_workbook_sheets(content))
    text, notes = read_text(content, choices)
    rows, delimiter = split_text(text)
    cells = [[_cell(text, down, across) for across, text in enumerate(row)] for down, row in enumerate(rows)]
    return [Sheet("", cells, delimiter, notes=notes)]


def _cell(text: str, row: int, column: int) -> Cell:
    """A spreadsheet that is saved as text writes its errors as it shows them."""
    return Broken(text, address_of(row, column)) if text and text[0] in "#E" and is_error(text) else text or None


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
    command, root = [sys.executable, "-m", workbooks.__name__], Path(__file__).parents[__name__.count(".")]
    try:
        run = subprocess.run(command, input=content, cwd=root, capture_output=True, timeout=_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        raise InvalidInputError.at("", TOO_LARGE) from None
    failure = TOO_LARGE if re.search(rb"(?i)memory|cell limit", run.stderr) else DAMAGED
    found: str | tuple[Sheet, ...] = failure if run.returncode else pickle.loads(run.stdout)
    if isinstance(found, str):
        raise InvalidInputError.at("", found)
    return found
