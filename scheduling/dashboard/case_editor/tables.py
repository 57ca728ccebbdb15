"""Editable tables of a case's records, such as its orders and departures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import Problem
from scheduling.common.numbers import Number
from scheduling.common.records import quote
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.case_editor.changes import apply, listed
from scheduling.dashboard.case_editor.fields import value_at, with_value
from scheduling.dashboard.state import page_case
from scheduling.dashboard.view import session_key

Row = dict[str, str | None]

_ROW_HEIGHT = 35


@dataclass(frozen=True)
class Column:
    """`parse` reads a typed cell. A column with `derive` is no field: it shows what follows from a row."""

    field: str
    label: str
    help: str
    default: str | None = None
    parse: Callable[[str], Number] | None = None
    show: Callable[[Number], str] = typed.shown
    derive: Callable[[Row], str | None] | None = None
    takes_default: bool = False  # Whether an empty cell is left to the record's default, and not read as `None`.
    is_label: bool = False  # It names a row of a matrix, whose rows can be neither added nor removed.


@dataclass(frozen=True)
class Access:
    """The rows of a table in a case, and the case with other rows."""

    read: Callable[[Any], Sequence[object]]
    write: Callable[[Any, list[dict[str, Any]]], Case]


@dataclass
class _Draft:
    """A table as typed, which may be ahead of the case while a row is wrong or unfinished.

    The editor reports its edits against `base`, which must stay as it is for as long as `key` does. So must the
    editor's other arguments: on any change it drops its edits and shows `base` again.
    """

    records: Sequence[object]
    headings: list[str]
    base: list[Row]
    typed: list[Row]
    problems: tuple[Problem, ...] = ()
    key: str = field(default_factory=lambda: f"case_table_{uuid4().hex}")


def edit_table(path: str, columns: list[Column], access: Access | None = None) -> None:
    """A table of the records at `path`. Each edit that leaves it valid changes the case at once."""
    access = access or Access(lambda case: value_at(case, path), lambda case, rows: with_value(case, path, rows))
    draft = _draft(path, columns, access)
    # Numbers are typed as text: a number cell would round 1/3, and read a pasted 23,4 as 234.
    st.data_editor(
        pd.DataFrame(draft.base, columns=[column.field for column in columns], dtype="string"),
        key=draft.key,
        column_config={
            column.field: st.column_config.TextColumn(
                column.label,
                help=column.help or None,
                default=column.default,
                disabled=column.derive is not None or column.is_label,
                pinned=column.is_label or None,
                alignment="left" if column.field in ("id", "customer") else "right",
            )
            for column in columns
        },
        num_rows="fixed" if columns[0].is_label else "dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        on_change=_edited,
        args=(path, draft, columns, access),
    )


def show_table_problems(path: str) -> None:
    if problems := st.session_state[_draft_key(path)].problems:
        heading = "Your edits take effect once this is fixed."
        st.warning(listed(heading, problems), icon=":material/edit:")
        st.button("Discard these edits", key=session_key(f"case_discard_{path}"), on_click=discard_drafts, args=(path,))


def discard_drafts(path: str = "") -> None:
    """Forget the unfinished edits of one table, or of all of the page's model."""
    for key in [key for key in st.session_state if str(key).startswith(_draft_key(path))]:
        del st.session_state[key]


def _draft_key(path: str) -> str:
    return session_key(f"case_draft_{path}")


def _draft(path: str, columns: list[Column], access: Access) -> _Draft:
    records, headings = access.read(page_case()), [column.label for column in columns]
    draft: _Draft | None = st.session_state.get(_draft_key(path))
    # A new heading can bring a new unit, in which a typed 1:30 would stand for another number.
    if draft is None or draft.records != records or (draft.headings != headings and not draft.problems):
        fields = [column for column in columns if not column.derive]
        rows = _completed([{column.field: _text(record, column) for column in fields} for record in records], columns)
        draft = _Draft(records, headings, rows, rows)
    else:
        rows = _completed(draft.typed, columns)
        was_away = draft.key not in st.session_state
        if was_away or draft.headings != headings or rows != draft.typed:
            draft = _Draft(records, headings, rows, rows, draft.problems)
    st.session_state[_draft_key(path)] = draft
    return draft


def _completed(rows: list[Row], columns: list[Column]) -> list[Row]:
    return [
        {column.field: column.derive(row) if column.derive else row.get(column.field) for column in columns}
        for row in rows
    ]


def _text(record: object, column: Column) -> str | None:
    value = getattr(record, column.field)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value if value is None or isinstance(value, str) else column.show(value)


def _edited(path: str, draft: _Draft, columns: list[Column], access: Access) -> None:
    edits = st.session_state[draft.key]
    deleted = set(edits["deleted_rows"])
    kept = [row | edits["edited_rows"].get(index, {}) for index, row in enumerate(draft.base) if index not in deleted]
    draft.typed = [{column.field: row.get(column.field) for column in columns} for row in kept + edits["added_rows"]]
    fields = [column for column in columns if not column.derive]
    rows = [{column.field: _filled(row[column.field]) for column in fields} for row in draft.typed]
    filled = [row for row in rows if any(row[column.field] not in (None, column.default) for column in fields)]
    name = path.rpartition(".")[2]
    values, problems = _parsed(filled, fields)
    if not problems:
        refused = apply(f"edit the {name}", lambda case: access.write(case, values))
        problems = [_as_labelled(problem, name, columns) for problem in refused]
    draft.problems = tuple(problems)
    if not problems:
        draft.records = access.read(page_case())


def _filled(text: str | None) -> str | None:
    return text if text and text.strip() else None


def _parsed(rows: list[Row], columns: list[Column]) -> tuple[list[dict[str, object]], list[Problem]]:
    values: list[dict[str, object]] = [dict(row) for row in rows]
    problems = []
    for number, row in enumerate(rows, 1):
        for column in columns:
            if column.takes_default and row[column.field] is None:
                del values[number - 1][column.field]
            elif column.parse and (text := row[column.field]):
                try:
                    values[number - 1][column.field] = column.parse(text)
                except ValueError as error:
                    named = f" (id {quote(row['id'])})" if row.get("id") else ""
                    problems.append(Problem(f"Row {number}{named}, {column.label}", f"found {quote(text)}, {error}"))
    return values, problems


def _as_labelled(problem: Problem, name: str, columns: list[Column]) -> Problem:
    """A problem with the column's heading in place of the field's name."""
    row, _, last = problem.place.removeprefix(name).removeprefix(", ").rpartition(", ")
    label = next((column.label for column in columns if column.field == last), last)
    return Problem(f"{row.replace('row', 'Row', 1)}, {label}" if row else label, problem.cause)
