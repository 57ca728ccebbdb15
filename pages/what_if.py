"""What happens when the terms change. Only the view on the screen computes."""

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.what_if import changes_view, map_view, promise_view, sweep_view
from scheduling.dashboard.widgets.view_choice import chosen_view

VIEWS = {
    "sweep": ("One term", sweep_view.show),
    "promise": ("Price of the promise", promise_view.show),
    "map": ("Two terms", map_view.show),
    "changes": ("What would help most", changes_view.show),
}
VIEW = Setting("what-if", str, "sweep")

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.title("What if", anchor=False, width="content")
    show = chosen_view("View", VIEWS, VIEW, "what_if_view")
show(current_case())
