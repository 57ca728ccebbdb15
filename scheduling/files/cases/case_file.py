"""Case files: JSON with exact decimals, or a workbook."""

import json
import os
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from scheduling.common.case import DEPARTURES, ORDERS, Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import is_sparse
from scheduling.common.records import Record, quote
from scheduling.files.cases.form import form_of
from scheduling.files.cases.keywords import choices_of
from scheduling.files.cases.overrides import Overrides, stand_in_orders, timetabled_part
from scheduling.files.cases.workbook.reading import CaseImport, case_in
from scheduling.files.cases.workbook.terms_sheet import find_terms
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.sheets.text_files import decode, is_workbook, read_file
from scheduling.models import DEFAULT_MODEL, MODELS

FORMAT = 1
_LONGEST_INTEGER = 100
_NO_OVERRIDES = Overrides()


def load_case(path: str | os.PathLike[str], **choices: object) -> Case:
    """Read a case file or a workbook. `InvalidInputError` lists its faults, each with the file and the place.

    `choices` settle what a workbook leaves open. They are named as the command's options: `decimal="comma"`.
    """
    settled = choices_of(choices)
    return read_file(path, lambda content: read_case(content, settled).case)


def save_case(case: Case, path: str | os.PathLike[str]) -> None:
    """Write a workbook if the name ends in .xlsx, and otherwise JSON. From either, `load_case` reads an equal case."""
    suffix = Path(path).suffix.lower()
    if suffix in (".xls", ".xlsm", ".ods"):
        raise InvalidInputError.at(os.fspath(path), "a workbook is written as .xlsx; end the name in that")
    Path(path).write_bytes(case_workbook(case) if suffix == ".xlsx" else case_text(case).encode())


def holds_case(content: bytes | str) -> bool:
    """Whether a file is meant as a whole case, right or wrong, and not as a table of orders or departures."""
    try:
        if is_workbook(content):
            return find_terms(read_sheets(content, Choices())) is not None
        return decode(content).lstrip().startswith("{")
    except InvalidInputError:
        return isinstance(content, bytes) and content.lstrip().startswith(b"{")


def read_case(content: bytes | str, choices: Choices, overrides: Overrides = _NO_OVERRIDES) -> CaseImport:
    """The case in a case file or a workbook, which are told apart by their content."""
    if is_workbook(content):
        return case_in(read_sheets(content, choices), choices, overrides)
    return CaseImport(parse_case(content, overrides))


def parse_case(content: bytes | str, overrides: Overrides = _NO_OVERRIDES) -> Case:
    """The case in the bytes or the text of a case file."""
    fields = _parse_json(decode(content))
    if not isinstance(fields, dict):
        raise InvalidInputError.at("", f'found {quote(fields)}, expected an object with fields such as "orders"')
    version, model = fields.get("format", FORMAT), fields.get("model", DEFAULT_MODEL)
    if type(version) is int and version > FORMAT:
        cause = f"the file has format {quote(version)}, and this version reads format {FORMAT}; update Interstage"
        raise InvalidInputError.at("format", cause)
    if not isinstance(model, str) or model not in MODELS:
        raise InvalidInputError.at("model", f"found {quote(model)}, expected {' or '.join(map(quote, MODELS))}")
    form = form_of(model)
    if overrides.orders is not None and form.has_separate_orders:
        fields[ORDERS] = overrides.orders or stand_in_orders(form)
    if overrides.departures is not None and isinstance(vehicles := timetabled_part(form, fields), dict):
        vehicles[DEPARTURES] = overrides.departures
    case = form.model.case_type(**fields)
    return case if overrides.start is None else overrides.started(case)


def name_and_model(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    """What a file that is not a valid case calls itself, as far as that can be read."""
    try:
        fields = read_file(path, lambda content: _parse_json(decode(content)))
    except InvalidInputError:
        fields = None
    name, model = (fields.get("name"), fields.get("model")) if isinstance(fields, dict) else (None, None)
    return name if isinstance(name, str) else Path(path).stem, model if isinstance(model, str) else None


def case_text(case: Case) -> str:
    """The text of a case file, with one order or departure a line."""
    return _laid_out(_fields(case, case.model_dump(mode="json")), "") + "\n"


def _fields(record: Record, dumped: dict[str, Any]) -> dict[str, Any]:
    """The dump of a record, without what is sparse and unset. A column stays if any row sets it."""
    kept = {}
    for name, about in type(record).model_fields.items():
        value, key = getattr(record, name), about.alias or name
        if is_sparse(about) and value == about.default:
            continue
        kept[key] = dumped[key]
        if isinstance(value, Record):
            kept[key] = _fields(value, dumped[key])
        elif isinstance(value, tuple) and value and isinstance(value[0], Record):
            rows = [_fields(*pair) for pair in zip(value, dumped[key], strict=True)]
            used = {column for row in rows for column in row}
            pairs = zip(rows, dumped[key], strict=True)
            kept[key] = [{it: row.get(it, full[it]) for it in full if it in used} for row, full in pairs]
    return kept


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        rows = (_laid_out(item, inner) if "case" in item else json.dumps(item, ensure_ascii=False) for item in value)
        return "[\n" + ",\n".join(inner + row for row in rows) + f"\n{indent}]"
    if isinstance(value, dict) and any(isinstance(item, list | dict) for item in value.values()):
        lines = (f"{inner}{_laid_out(key, inner)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)


class _Object(dict[str, Any]):
    """A JSON object that remembers its repeated keys, of which `json` would silently keep the last."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]


def _parse_json(text: str) -> object:
    try:
        # NaN and Infinity pass as decimals, so that the field which refuses them is named.
        value = json.loads(
            text, parse_float=_decimal, parse_int=_integer, parse_constant=Decimal, object_pairs_hook=_Object
        )
        repeats = list(_repeated_keys(value, ()))
    except json.JSONDecodeError as error:
        raise InvalidInputError.at(f"line {error.lineno}, column {error.colno}", _syntax_fault(error)) from None
    except RecursionError:
        raise InvalidInputError.at("", "the JSON is nested too deeply to be a case") from None
    if repeats:
        raise InvalidInputError(repeats)
    return value


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        return Decimal("NaN")


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) <= _LONGEST_INTEGER else Decimal(text)


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not before:
        return f"found {quote(after.splitlines()[0] if after else after)}, expected a JSON case file, starting with {{"
    if not after:
        return "the file ends before the JSON is complete"
    if before.endswith(",") and after[0] in "]}":
        return f"not valid JSON: remove the comma before {after[0]}"
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"not valid JSON at {quote(after.splitlines()[0])}: {cause[0].lower()}{cause[1:]}"


def _repeated_keys(value: object, path: tuple[str, ...]) -> Iterator[Problem]:
    if isinstance(value, _Object):
        for key in value.repeated:
            yield Problem(", ".join(path), f"the field {quote(key)} is given more than once")
        for key, item in value.items():
            yield from _repeated_keys(item, (*path, key))
    elif isinstance(value, list):
        for row, item in enumerate(value, 1):
            yield from _repeated_keys(item, (*path, f"row {row}"))
