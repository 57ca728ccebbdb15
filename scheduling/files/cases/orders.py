"""Reading a table from a script or a notebook."""

import logging
import os
from datetime import datetime
from typing import Any

from scheduling.common.errors import InvalidInputError
from scheduling.files.cases.form import form_of
from scheduling.files.cases.keywords import choices_of
from scheduling.files.sheets.text_files import read_file
from scheduling.models import DEFAULT_MODEL, model_named

_log = logging.getLogger("scheduling")


def load_orders(
    path: str | os.PathLike[str],
    *,
    time_unit: str = "",
    model: str = DEFAULT_MODEL,
    start: datetime | None = None,
    **choices: object,
) -> tuple[Any, ...]:
    """The orders of a table (CSV, TSV, xlsx, xls, ods) or a flow-shop file, with their times in `time_unit`.

    They are of the order class of `model`. Clock times and dates are counted from `start`.

    `choices` settle what the file leaves open. They are named as the command's options: `decimal="comma"`,
    `machines=(1, 2)`, `columns={"size": "Pallets"}`. What was skipped, rounded or assumed is logged as a warning.
    """
    settled = choices_of(choices)
    form = form_of(model_named(model).name)
    if not form.has_separate_orders:
        cause = f'the orders of a "{model}" case need its machines and setups; read the workbook with load_case'
        raise InvalidInputError.at("model", cause)
    case = form.model.example.replace(time_unit=time_unit, start=start)
    imported = read_file(path, lambda content: form.read_orders(case, content, settled))
    understood = imported.understood
    for note in (*understood.notes, *understood.ways_out()):
        _log.warning("%s: %s", os.fspath(path), note)
    return imported.rows
