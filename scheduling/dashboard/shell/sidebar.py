"""The what-ifs that are at hand on every page: the terms of its case, and the time limit."""

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.editor.models.interstage.vehicles import VEHICLES
from scheduling.dashboard.editor.tables import edit_terms
from scheduling.dashboard.editor.term_inputs import Fields
from scheduling.dashboard.shell import state
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording import names, units

_PATHS = {"promise": "responsiveness", "regular-price": "regular.cost", "express-price": "express.cost"}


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


def _term_input(case: InterstageCase, name: str, meaning: str) -> None:
    term, key = TERMS[name], f"sidebar_{name.replace('-', '_')}"
    if not term.applies(case):
        return
    label = units.with_unit(term.title, case.time_unit if term.kind == "time" else case.currency)
    empty = "No promise" if name == "promise" else None
    fields = Fields("sidebar", VEHICLES)
    fields.number(label, _PATHS[name], typed.PARSERS[term.kind], empty=empty, help=meaning, stepper_key=key)
