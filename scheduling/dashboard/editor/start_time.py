"""The start of production. What was given as a clock time stays at that clock time when it moves."""

from datetime import datetime
from typing import NamedTuple

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import fields_of
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.marks import mark_of
from scheduling.dashboard.editor.uploads.case_intakes import rule_intake
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.files.cases.clock_times import with_start

_MOVE = "start_move"
_LABEL = next(term.title for term in fields_of(Case) if term.path == "start")


class _Move(NamedTuple):
    """The case before some moves of the start in a row, the case after them, and what they left out."""

    origin: Case
    result: Case
    note: str


def start_input(section: str) -> None:
    """It may stand in more than one section."""
    case, key = page_case(), session_key(f"field_start_{section}")
    sync_input(key, case.start, lambda when: when.replace(second=0, microsecond=0))
    st.datetime_input(
        _LABEL + mark_of("start"),
        None,
        datetime.min,
        datetime.max,
        format="YYYY-MM-DD",
        help="When work starts. With it, charts and tables show clock times. What you gave as a clock "
        "time or a date stays there, and plain numbers count from the start.",
        key=key,
        on_change=_moved,
        args=(key,),
    )
    show_refusal(key)
    slot, move = st.empty(), _last_move(case)
    if move and move.note:
        slot.warning(f"{move.note} An earlier start undoes that.")
    elif case.start and not seconds_in(case.time_unit):
        slot.caption(":material/info: Clock times also need a time unit such as h, min or days.")


def _last_move(case: Case) -> _Move | None:
    move: _Move | None = st.session_state.get(session_key(_MOVE))
    return move if move and move.result == case else None


def _moved(key: str) -> None:
    def change(case: Case) -> Case:
        # The picker sets a date before its time, and what that passes over must not be lost.
        origin = move.origin if (move := _last_move(case)) else case
        try:
            moved, note = with_start(origin, st.session_state[key])
        except InvalidInputError as error:
            raise InvalidInputError.at(_LABEL, error.problems[0].cause) from None
        st.session_state[session_key(_MOVE)] = _Move(origin, moved, note)
        return moved

    if attempt(key, f"change “{_LABEL}”", change):
        rule_intake().close()  # Its account was of the old start.
