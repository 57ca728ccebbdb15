"""The what-ifs that are at hand on every page: the delivery promise, the trip prices and the time limit."""

import math
from fractions import Fraction
from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.dashboard import state
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.following import follow
from scheduling.dashboard.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS, Term
from scheduling.wording import names, units

_REFUSED = "sidebar_refused"


def show_sidebar(*, with_case: bool) -> None:
    with st.sidebar, st.container(gap="xsmall"):
        if with_case:
            _show_terms(state.current_case())
        state.time_limit()  # Sets the default.
        st.selectbox(
            "Time limit",
            state.TIME_LIMITS,
            format_func=state.limit_label,
            key=state.TIME_LIMIT_KEY,
            help="The longest that the search for one scenario may take. It ends sooner when it has a proof.",
        )


def _show_terms(case: InterstageCase) -> None:
    size = units.count(len(case.orders), "order").replace(" ", "&nbsp;")
    st.markdown(f"**{plain(names.shorten(case.name, 60)) or 'Untitled case'}** &nbsp;:gray[:small[{size}]]")
    _term_input(
        case,
        "promise",
        "The longest that an order may take from being made to reaching the second plant "
        "(responsiveness, T). Leave it empty for no promise.",
    )
    pays = "What the 3PL pays for one trip, full or not."
    _term_input(case, "regular-price", f"{pays} A regular vehicle leaves at a time in the timetable.")
    _term_input(case, "express-price", f"{pays} An express vehicle leaves at any time.")
    if refusal := st.session_state.pop(_REFUSED, None):
        st.error(plain(refusal))


def _term_input(case: InterstageCase, name: str, meaning: str) -> None:
    """A text box with two buttons: a browser's number box would turn a typed 23,4 into 234."""
    term, key = TERMS[name], f"sidebar_{name.replace('-', '_')}"
    if not term.applies(case):
        return
    value = term.current(case)
    follow(key, "" if value is None else typed.shown(value))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xxsmall", wrap=False, key=f"{key}_row"):
        st.text_input(
            plain(units.with_unit(term.title, case.time_unit if term.kind == "time" else case.currency)),
            key=key,
            placeholder="No promise" if name == "promise" else None,
            help=meaning,
            on_change=lambda: _change(term, st.session_state[key]),
        )
        for sign, label, direction in (("\N{MINUS SIGN}", "less", -1), ("\\+", "more", 1)):
            st.button(sign, key=f"{key}_{label}", disabled=value is None, on_click=_nudge, args=(term, direction))


def _step(value: Number | None) -> Number:
    """A power of ten that moves the value by a few percent, and keeps whole numbers whole."""
    if not value:
        return 1
    step = Fraction(10) ** math.floor(math.log10(value / 3))
    return max(step, Fraction(1)) if isinstance(value, int) else step


def _nudge(term: Term, direction: int) -> None:
    value = term.current(state.current_case()) or 0
    _change(term, str(max(Fraction(0), Fraction(value + direction * _step(value)))))


def _change(term: Term, text: str) -> None:
    case = state.current_case()
    try:
        if term.name == "promise" and not text.strip():
            state.set_case(case.replace(responsiveness=None))
        else:
            parse = partial(typed.duration, case) if term.kind == "time" else typed.number
            state.set_case(term.apply(case, typed.read("", text, parse)))
    except InvalidInputError as error:
        st.session_state[_REFUSED] = f"The {term.title.lower()} was not changed: {error.problems[0].cause}."
