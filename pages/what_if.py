"""What happens when the terms change. Only the view on the screen computes."""

import streamlit as st

from scheduling.dashboard import state
from scheduling.dashboard.following import follow
from scheduling.dashboard.view import Setting
from scheduling.dashboard.what_if import changes_view, map_view, promise_view, sweep_view

VIEWS = {
    "sweep": ("One term", sweep_view.show),
    "promise": ("Price of the promise", promise_view.show),
    "map": ("Two terms", map_view.show),
    "changes": ("What would help most", changes_view.show),
}
VIEW = Setting("what-if", str, "sweep")
KEY = "what_if_view"

view = VIEW.get() if VIEW.get() in VIEWS else "sweep"
follow(KEY, view)
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.title("What if", anchor=False, width="content")
    st.segmented_control(
        "View",
        list(VIEWS),
        format_func=lambda name: VIEWS[name][0],
        required=True,
        key=KEY,
        on_change=lambda: VIEW.set(st.session_state[KEY]),
        label_visibility="collapsed",
        wrap=True,
    )
VIEWS[view][1](state.current_case())
