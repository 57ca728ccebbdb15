"""The data of an outbound page."""

import streamlit as st


def edit_data() -> None:
    st.header("Data", anchor="data")
