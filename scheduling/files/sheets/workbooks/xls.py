"""The errors, formats, merges and hidden rows of an Excel 97 workbook, from xlrd."""

import io
import re
from typing import Any

from scheduling.files.sheets.cells import Broken, address_of
from scheduling.files.sheets.workbooks.looks import Format, Looks, format_of

# An xlsx with a password is stored inside the old container, under this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
# An xls with one has the record FilePass right after its first, or after WriteProtect.
_FILE_PASS = re.compile(rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(\x86\x00\x00\x00)?\x2f\x00", re.DOTALL)


def is_locked(content: bytes) -> bool:
    return _ENCRYPTED in content or bool(_FILE_PASS.search(content))


def looks_of(content: bytes) -> dict[str, Looks]:
    """None at all for a file that xlrd is stricter about than python-calamine."""
    import xlrd  # Most workbooks do not need it, and it takes a while to load.

    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except MemoryError:
        raise
    except Exception:
        return {}
    codes = (getattr(book.format_map.get(style.format_key), "format_str", None) for style in book.xf_list)
    formats = [format_of(code or "") for code in codes]
    return {sheet.name: _looks(sheet, formats) for sheet in book.sheets()}


def _looks(sheet: Any, formats: list[Format | None]) -> Looks:
    import xlrd

    looks = Looks(
        merges=[(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows=[range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
        hidden_columns=[range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden],
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                shown = xlrd.error_text_from_code.get(cell.value, "#N/A")
                looks.cells[row, column] = Broken(shown, address_of(row, column))
            elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) and (own := formats[cell.xf_index]):
                looks.formats[row, column] = own
    return looks
