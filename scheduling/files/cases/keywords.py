"""`Choices` from the keywords of a function or the options of the command."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, get_args, get_type_hints

from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.files.cases.form import form_of
from scheduling.files.choices import Choices
from scheduling.files.tables.operations import OPERATION_COLUMNS
from scheduling.files.tables.plans import PLAN_COLUMNS
from scheduling.files.tables.records import columns_of
from scheduling.files.tables.units import QUANTITY, UNIT
from scheduling.files.timetables.reading import TIMETABLE_COLUMNS
from scheduling.models import MODELS


def choices_of(options: Mapping[str, Any]) -> Choices:
    """A wrong answer is refused here, since a reader would take it for the other one."""
    names, types = [field.name for field in fields(Choices)], get_type_hints(Choices)
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        if name not in names:
            raise InvalidInputError.at(name, f"is not a known choice; there are {', '.join(names)}")
        if name == "columns":
            _require_columns(value)
            continue
        given[name] = ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
        if (allowed := get_args(get_args(types[name])[0])) and given[name] not in allowed:
            raise InvalidInputError.at(name, f"found {quote(value)}, expected {' or '.join(map(quote, allowed))}")
    return Choices(**given)


def _require_columns(columns: object) -> None:
    own = (column for model in MODELS for table in form_of(model).tables for column in columns_of(table))
    wanted = (*own, *TIMETABLE_COLUMNS, *PLAN_COLUMNS, *OPERATION_COLUMNS)
    known = list(dict.fromkeys([*(name for it in wanted for name in (it.name, it.day) if name), QUANTITY, UNIT]))
    if not isinstance(columns, Mapping) or not all(isinstance(title, str) for title in columns.values()):
        raise InvalidInputError.at("columns", f'found {quote(columns)}, expected headers by name: {{"m1": "Cutting"}}')
    if unknown := [name for name in columns if name not in known]:
        raise InvalidInputError.at("columns", f"found {quote(unknown[0])}, expected one of {', '.join(known)}")
