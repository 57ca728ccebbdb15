"""The teachers' password, where the host has set one. It holds for a session."""

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.shell.class_rooms import rooms, visitor
from scheduling.dashboard.widgets.text import plain

_ADMITTED = "teacher_is_admitted"


def admitted() -> bool:
    """Otherwise it asks for the password."""
    if not rooms().password or st.session_state.get(_ADMITTED):
        return True
    with st.form("teacher_password_form", clear_on_submit=True, width=480):
        password = st.text_input("Teachers' password", type="password", key="teacher_password")
        st.caption("Whoever runs this server has set it. Students need none: they use **Join a class**.")
        if st.form_submit_button("Continue", key="teacher_enter", type="primary"):
            try:
                rooms().check_password(password, visitor())
            except InvalidInputError as error:
                st.error(plain(f"{error}."))
            else:
                st.session_state[_ADMITTED] = True
                st.rerun()
    return False
