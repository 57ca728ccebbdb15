"""Tells a sheet that is as it was saved from one that was edited.

An edited sheet is read with a person in mind: long decimals are rounded and a row called "Total" is skipped. A saved
one is taken cell by cell, so that every case comes back equal.
"""

import json
import zlib
from collections.abc import Iterable, Sequence

from scheduling.common.numbers import exact


def checksum(rows: Iterable[Sequence[object]], time_unit: str) -> str:
    """The same for the rows that are written and for those read back, also after a spreadsheet saved them again."""
    cells = [[_canonical(cell) for cell in row] for row in rows]
    return f"{zlib.crc32(json.dumps([time_unit, cells]).encode()):08x}"


def _canonical(cell: object) -> str:
    try:
        return str(exact(cell) if isinstance(cell, int | float) else cell or "")
    except ValueError:
        return str(cell)
