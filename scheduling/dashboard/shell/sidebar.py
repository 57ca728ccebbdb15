"""What is at hand on every page: the terms of its case, and the time limit."""

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.background.settling import GAP
from scheduling.dashboard.editor.model_editor import editor_of
from scheduling.dashboard.editor.term_inputs import term_inputs
from scheduling.dashboard.shell import state
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import names, units
from scheduling.wording.status import within


def show_sidebar(*, with_case: bool) -> None:
    with st.sidebar, st.container(gap="xsmall"):
        if with_case:
            _show_case(state.page_case())
        # Written in every run: if the first is cut short, the browser would keep the list's first entry.
        state.set_time_limit(state.time_limit())
        st.selectbox(
            "Time limit",
            state.TIME_LIMITS,
            format_func=state.limit_label,
            key=state.TIME_LIMIT_KEY,
            help="The longest that the search for one scenario may take. It ends sooner with a proof, or "
            f"once its answer is {within(GAP)}.",
        )
        st.caption("How long the computer may search")


def _show_case(case: Case) -> None:
    size = units.count(len(case.orders), "order").replace(" ", "&nbsp;")
    st.markdown(f"**{plain(names.shorten(case.name, 60)) or 'Untitled case'}** &nbsp;:gray[:small[{size}]]")
    st.caption("The case: orders, plants, transport")
    editor = editor_of(case.model)
    term_inputs(editor.sidebar_terms, editor.terms_home, "sidebar", stepped=True)
