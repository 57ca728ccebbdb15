"""Reading a table from a script or a notebook."""

import logging
import os
from datetime import datetime
from typing import Any

from scheduling.common.errors import InvalidInputError
from scheduling.common.records import choice
from scheduling.files.cases.interstage.flow_shops import read_orders
from scheduling.files.cases.keywords import choices_of
from scheduling.files.layouts import INTERSTAGE, LAYOUTS
from scheduling.files.sheets.text_files import read_file
from scheduling.files.tables.records import read_rows

_log = logging.getLogger("scheduling")


def load_orders(
    path: str | os.PathLike[str],
    *,
    time_unit: str = "",
    model: str = INTERSTAGE,
    start: datetime | None = None,
    **choices: object,
) -> tuple[Any, ...]:
    """The orders of a table (CSV, TSV, xlsx, xls, ods) or a flow-shop file, with their times in `time_unit`.

    They are of the order class of `model`. Clock times and dates are counted from `start`.

    `choices` settle what the file leaves open. They are named as the command's options: `decimal="comma"`,
    `machines=(1, 2)`, `columns={"m1": "Cutting"}`. What was skipped, rounded or assumed is logged as a warning.
    """
    settled = choices_of(choices)
    orders: tuple[Any, ...]
    if choice("model", model, (INTERSTAGE, *LAYOUTS)) == INTERSTAGE:
        imported = read_file(path, lambda content: read_orders(content, settled, time_unit))
        orders, understood = imported.orders, imported.understood
    elif LAYOUTS[model].matrices:
        cause = f'the orders of a "{model}" case need its machines and setups; read the workbook with load_case'
        raise InvalidInputError.at("model", cause)
    else:
        case = LAYOUTS[model].example.replace(time_unit=time_unit, start=start)
        table = read_file(path, lambda content: read_rows(content, settled, case))
        orders, understood = table.rows, table.understood
    for note in (*understood.notes, *understood.ways_out()):
        _log.warning("%s: %s", os.fspath(path), note)
    return orders
