"""What one browser session remembers across pages."""

import streamlit as st

from scheduling.files.samples import samples
from scheduling.interstage.case import InterstageCase

_CASE = "case"


def current_case() -> InterstageCase:
    """The case that every page shows. A new session starts on the first sample."""
    if _CASE not in st.session_state:
        set_case(next(iter(samples().values())))
    case: InterstageCase = st.session_state[_CASE]
    return case


def set_case(case: InterstageCase) -> None:
    """Show `case` on every page. The sidebar is drawn first, so call this in a callback or rerun afterwards."""
    st.session_state[_CASE] = case
