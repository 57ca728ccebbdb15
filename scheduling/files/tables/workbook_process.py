"""Run as a script: a workbook on standard input, its sheets pickled on standard output.

A damaged or hostile workbook can make the native parser ask for any amount of memory, which ends the process that it
runs in. So it gets a process of its own, which imports nothing of the library.
"""

import contextlib
import io
import pickle
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 2**30


def _sheets(content: bytes, most_cells: int) -> object:
    """A list of (name, is hidden, rows), or else a word for what is wrong."""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        return "locked"
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            most_cells -= (last_row + 1) * (last_column + 1)
            if most_cells < 0:
                return "large"
            sheets.append(
                (about.name, about.visible != SheetVisibleEnum.Visible, sheet.to_python(skip_empty_area=False))
            )
    return sheets


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    pickle.dump(_sheets(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
