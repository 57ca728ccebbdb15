"""Editable tables of a case's orders and departures."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduling.common.errors import Problem
from scheduling.common.numbers import to_lossless_json
from scheduling.common.records import Record
from scheduling.dashboard.case_editor.changes import apply, listed
from scheduling.dashboard.case_editor.fields import value_at, with_value
from scheduling.dashboard.state import current_case

Row = dict[str, str | None]

_ROW_HEIGHT = 35


@dataclass(frozen=True)
class Column:
    field: str
    label: str
    help: str
    default: str | None = None


@dataclass
class _Draft:
    """A table as typed, which may be ahead of the case while a row is wrong or unfinished.

    The editor reports its edits against `base`, which must stay as it is for as long as `key` does. So must the
    editor's other arguments: on any change it drops its edits and shows `base` again.
    """

    records: tuple[Record, ...]
    columns: list[Column]
    base: list[Row]
    typed: list[Row]
    problems: tuple[Problem, ...] = ()
    key: str = field(default_factory=lambda: f"case_table_{uuid4().hex}")


def edit_table(path: str, columns: list[Column]) -> None:
    """A table of the records at `path`. Each edit that leaves it valid changes the case at once."""
    draft = _draft(path, columns)
    # Numbers are typed as text: a number cell would round 1/3, and read a pasted 23,4 as 234.
    st.data_editor(
        pd.DataFrame(draft.base, columns=[column.field for column in columns], dtype="string"),
        key=draft.key,
        column_config={
            column.field: st.column_config.TextColumn(
                column.label,
                help=column.help,
                default=column.default,
                alignment="left" if column.field == "id" else "right",
            )
            for column in columns
        },
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        on_change=_edited,
        args=(path, draft),
    )


def show_table_problems(path: str) -> None:
    if problems := st.session_state[_draft_key(path)].problems:
        heading = "Your edits take effect once this is fixed."
        st.warning(listed(heading, problems), icon=":material/edit:")


def discard_drafts() -> None:
    """Forget unfinished edits, when another case is opened."""
    for key in [key for key in st.session_state if str(key).startswith(_draft_key(""))]:
        del st.session_state[key]


def _draft_key(path: str) -> str:
    return f"case_draft_{path}"


def _draft(path: str, columns: list[Column]) -> _Draft:
    records = value_at(current_case(), path)
    draft: _Draft | None = st.session_state.get(_draft_key(path))
    if draft is None or draft.records != records:
        rows = [{column.field: _text(getattr(record, column.field)) for column in columns} for record in records]
        draft = _Draft(records, columns, rows, rows)
    elif draft.columns != columns or draft.key not in st.session_state:  # New headings, or back from another page.
        draft = _Draft(records, columns, draft.typed, draft.typed, draft.problems)
    st.session_state[_draft_key(path)] = draft
    return draft


def _text(value: Any) -> str | None:
    return value if value is None or isinstance(value, str) else str(to_lossless_json(value))


def _edited(path: str, draft: _Draft) -> None:
    edits, columns = st.session_state[draft.key], draft.columns
    deleted = set(edits["deleted_rows"])
    kept = [row | edits["edited_rows"].get(index, {}) for index, row in enumerate(draft.base) if index not in deleted]
    draft.typed = [{column.field: row.get(column.field) for column in columns} for row in kept + edits["added_rows"]]
    rows = [{name: text if text and text.strip() else None for name, text in row.items()} for row in draft.typed]
    filled = [row for row in rows if any(row[column.field] not in (None, column.default) for column in columns)]
    name = path.rpartition(".")[2]
    problems = apply(f"edit the {name}", lambda case: with_value(case, path, filled))
    draft.problems = tuple(_as_labelled(problem, name, columns) for problem in problems)
    if not problems:
        draft.records = value_at(current_case(), path)


def _as_labelled(problem: Problem, name: str, columns: list[Column]) -> Problem:
    """A problem with the column's heading in place of the field's name."""
    row, _, last = problem.place.removeprefix(name).removeprefix(", ").rpartition(", ")
    label = next((column.label for column in columns if column.field == last), last)
    return Problem(f"{row.replace('row', 'Row', 1)}, {label}" if row else label, problem.cause)
