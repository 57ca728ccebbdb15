"""The choice of how the front is searched, for those who want to watch the published method at work."""

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import METHODS, Method, why_unsuitable
from scheduling.interstage.results import Coordination

_KEY = "search_method_widget"
_METHOD: Setting[Method] = Setting("method", Method, "auto")
_TITLES: dict[Method, str] = {"auto": "Interstage's own", "milp": "The thesis's MILP", "cp-sat": "Plain CP-SAT"}


def chosen_method(case: InterstageCase) -> Method:
    """The user's choice, while it can take the case."""
    method = _METHOD.get()
    return "auto" if method == "auto" or why_unsuitable(Encoding(case).instance, method) else method


def show_method_choice(case: InterstageCase, result: Coordination | None) -> None:
    instance = Encoding(case).instance
    causes = {method: why_unsuitable(instance, method) for method in METHODS}
    st.session_state[_KEY] = method = chosen_method(case)
    with st.expander("Search method", icon=":material/tune:"):
        st.radio(
            "All methods prove the same front, given time. The general solvers are far slower.",
            [method for method in METHODS if not causes[method]],
            format_func=_TITLES.__getitem__,
            key=_KEY,
            on_change=lambda: _METHOD.set(st.session_state[_KEY]),
            horizontal=True,
        )
        if result:
            st.caption(f"{_TITLES[method]}: {result.seconds:.3f} s of searching.")
        for other, cause in causes.items():
            if cause:
                st.caption(f"{_TITLES[other]} is not on offer for this case: it {cause}.")
