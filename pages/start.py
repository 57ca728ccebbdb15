"""From a spreadsheet of orders to a deal, in three steps."""

import streamlit as st

from scheduling.dashboard.views.start import orders_step, result_step, steps, terms_step

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.title("Use your own orders", anchor=False, width="content")
    step = steps.choose_step()
with st.container(key=f"start_body_{step}"):
    {1: orders_step, 2: terms_step, 3: result_step}[step].show()
steps.scroll_after_a_move()
