"""A popover that works out the worth of time from figures which a plant knows."""

from contextlib import suppress
from functools import partial
from typing import cast

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets import typed, waiting
from scheduling.dashboard.widgets.text import plain, plain_label
from scheduling.interstage.case import InterstageCase
from scheduling.wording import worth
from scheduling.wording.worth import Asked, Way

_KEY = "worth_helper"
_WAYS = {way.title: way for way in worth.WAYS}


def worth_helper(label: str = "Work it out") -> None:
    """It sets the case's worth of time, and keeps the sum as its source. At most one on a page."""
    case = current_case()
    popover = st.popover(label, icon=":material/calculate:", key=_KEY, on_change="rerun")
    with popover, st.container(width=400, gap="xsmall"):
        title = st.radio(
            "Start from",
            list(_WAYS),
            key=f"{_KEY}_way",
            horizontal=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        way = _WAYS[title]
        st.caption(plain(worth.when(case, way)))
        for asked in way.asked:
            placeholder = None if asked.default is None else str(asked.default)
            name = plain_label(worth.label(case, asked))
            st.text_input(name, key=_key(asked), placeholder=placeholder, persist_state="session")
        # The button is never disabled: the click on it is often what sends the last figure.
        st.button("Use this figure", key=f"{_KEY}_use", type="primary", on_click=_use, args=(way,))
        show_refusal(_KEY)
        with suppress(InvalidInputError):
            st.caption(plain(_worked_out(way, case).time_value_source))


def _use(way: Way) -> None:
    if attempt(_KEY, "work out the worth of time", partial(_worked_out, way), inputs=list(map(_key, way.asked))):
        waiting.discard("time_value")
        st.session_state[_KEY] = False


def _worked_out(way: Way, case: InterstageCase) -> InterstageCase:
    amounts = [st.session_state[_key(it)] for it in way.asked if it.kind == "money"]
    case = cast(InterstageCase, typed.with_currency(case, amounts))
    return worth.with_worth(case, way, [_figure(case, asked) for asked in way.asked])


def _figure(case: InterstageCase, asked: Asked) -> Number:
    text = st.session_state[_key(asked)].strip()
    if not text and asked.default is not None:
        return asked.default
    if asked.kind in ("premium", "share"):
        text = text.removesuffix("%")
    return typed.read(
        worth.label(case, asked), text, partial(typed.money if asked.kind == "money" else typed.amount, case)
    )


def _key(asked: Asked) -> str:
    return f"{_KEY}_{asked.name}"
