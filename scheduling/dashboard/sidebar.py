"""The what-ifs that are at hand on every page: the terms of its case, and the time limit."""

from functools import partial

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.dashboard import state
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.outbound.inputs import edit_terms
from scheduling.dashboard.stepper import stepper
from scheduling.dashboard.streamlit_internals import is_echo
from scheduling.dashboard.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS, Term
from scheduling.wording import names, units

_REFUSED = "sidebar_refused"


def show_sidebar(*, with_case: bool) -> None:
    with st.sidebar, st.container(gap="xsmall"):
        if with_case:
            _show_case(state.page_case())
        state.time_limit()  # Sets the default.
        st.selectbox(
            "Time limit",
            state.TIME_LIMITS,
            format_func=state.limit_label,
            key=state.TIME_LIMIT_KEY,
            help="The longest that the search for one scenario may take. It ends sooner when it has a proof.",
        )


def _show_case(case: Case) -> None:
    size = units.count(state.order_count(case), "order").replace(" ", "&nbsp;")
    st.markdown(f"**{plain(names.shorten(case.name, 60)) or 'Untitled case'}** &nbsp;:gray[:small[{size}]]")
    if isinstance(case, InterstageCase):
        _show_terms(case)
    else:
        edit_terms("sidebar")


def _show_terms(case: InterstageCase) -> None:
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
    term, key = TERMS[name], f"sidebar_{name.replace('-', '_')}"
    if not term.applies(case):
        return
    label = units.with_unit(term.title, case.time_unit if term.kind == "time" else case.currency)
    empty = "No promise" if name == "promise" else None
    stepper(label, key, lambda: term.current(state.current_case()), partial(_change, term), help=meaning, empty=empty)


def _change(term: Term, text: str) -> None:
    if is_echo():
        return
    case = state.current_case()
    try:
        if term.name == "promise" and not text.strip():
            state.set_case(case.replace(responsiveness=None))
        else:
            parse = partial(typed.duration, case) if term.kind == "time" else typed.number
            state.set_case(term.apply(case, typed.read("", text, parse)))
    except InvalidInputError as error:
        st.session_state[_REFUSED] = f"The {term.title.lower()} was not changed: {error.problems[0].cause}."
