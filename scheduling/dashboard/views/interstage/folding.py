"""The choice to narrow nights and weekends in every Gantt chart."""

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.working_hours import PLANTS

_FOLD = Setting("fold", bool, True)
_KEY = "fold_closed_time"


def chosen_folding(case: InterstageCase) -> bool:
    """A switch, where both plants ever close."""
    if any(open_time(case, plant).never_stops for plant in PLANTS):
        return False
    help = "Narrows the time in which both plants are closed."
    st.toggle("Fold nights and weekends", _FOLD.get(), key=_KEY, on_change=_switched, help=help)
    if st.session_state.pop(f"{_KEY}_switched", False):
        st.rerun()  # Beyond the charts' fragment: the link and the address bar hold the choice.
    return _FOLD.get()


def _switched() -> None:
    _FOLD.set(st.session_state[_KEY])
    st.session_state[f"{_KEY}_switched"] = True
