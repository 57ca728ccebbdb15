"""Why a workbook is not opened."""

from scheduling.files.sheets.cells import MOST_CELLS

LARGEST_UNPACKED = 100 * 2**20

LOCKED = "the workbook is locked with a password; save a copy without one"
TOO_LARGE = f"the workbook spans more than the limit of {MOST_CELLS:,} cells; copy the table into a new one"
UNPACKS_TOO_LARGE = f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 2**20} MB"
DAMAGED = "this cannot be opened as an xlsx, xls or ods workbook; it may be damaged or another kind of file"


class RefusedError(Exception):
    """Holds one of the reasons above."""
