"""A process that takes a workbook on standard input, and pickles its sheets or a refusal to standard output.

A damaged or hostile workbook can make the native parser ask for any amount of memory, which ends the process that it
runs in. So it gets a process of its own.
"""

import io
import pickle
import sys
import zipfile
from collections.abc import Callable, Iterator, Mapping

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from scheduling.files.sheets.cells import MOST_CELLS, Sheet
from scheduling.files.sheets.workbooks import ods, xls, xlsx
from scheduling.files.sheets.workbooks.looks import Looks
from scheduling.files.sheets.workbooks.memory_limit import limit_memory
from scheduling.files.sheets.workbooks.refusals import (
    LARGEST_UNPACKED,
    LOCKED,
    TOO_LARGE,
    UNPACKS_TOO_LARGE,
    RefusedError,
)

_MOST_MEMORY = 2**30
_UNCHECKED = (
    "Error values, hidden rows and number formats cannot be seen in this file. Save it as xlsx to have them checked."
)


def _sheets(content: bytes) -> Iterator[Sheet]:
    read_looks = _reader_of_looks(content)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        raise RefusedError(LOCKED) from None
    all_looks, room = read_looks(), MOST_CELLS
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            values = workbook.get_sheet_by_name(about.name)
            looks = all_looks.get(about.name) or Looks(notes=(_UNCHECKED,))
            height, width = looks.size(values.end)
            if (room := room - height * width) < 0:
                raise RefusedError(TOO_LARGE)
            is_hidden = about.visible != SheetVisibleEnum.Visible
            yield looks.sheet(about.name, values.to_python(skip_empty_area=False), (height, width), is_hidden=is_hidden)


def _reader_of_looks(content: bytes) -> Callable[[], Mapping[str, Looks]]:
    """Refuses first what python-calamine would only call damaged."""
    if not content.startswith(b"PK"):
        if xls.is_locked(content):
            raise RefusedError(LOCKED)
        return lambda: xls.looks_of(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise RefusedError(UNPACKS_TOO_LARGE)
    if any(member.flag_bits & 1 for member in archive.infolist()) or ods.is_locked(archive):
        raise RefusedError(LOCKED)
    return lambda: (ods if ods.CONTENT in archive.namelist() else xlsx).looks_of(archive)


if __name__ == "__main__":
    limit_memory(_MOST_MEMORY)
    try:
        found: object = tuple(_sheets(sys.stdin.buffer.read()))
    except RefusedError as refusal:
        found = str(refusal)
    pickle.dump(found, sys.stdout.buffer)
