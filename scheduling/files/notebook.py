"""Reading a table from a script or a notebook."""

import logging
import os

from scheduling.files.options import choices_of
from scheduling.files.orders_table import read_orders
from scheduling.files.reading import read_file
from scheduling.interstage.case import Order

_log = logging.getLogger("scheduling")


def load_orders(path: str | os.PathLike[str], *, time_unit: str = "", **choices: object) -> tuple[Order, ...]:
    """The orders of a table (CSV, TSV, xlsx, xls, ods) or a flow-shop file, with their times in `time_unit`.

    `choices` settle what the file leaves open. They are named as the command's options: `decimal="comma"`,
    `machines=(1, 2)`, `columns={"m1": "Cutting"}`. What was skipped, rounded or assumed is logged as a warning.
    """
    settled = choices_of(choices)
    imported = read_file(path, lambda content: read_orders(content, settled, time_unit))
    for note in imported.understood.notes:
        _log.warning("%s: %s", os.fspath(path), note)
    return imported.orders
