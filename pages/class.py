"""Run a class."""

import streamlit as st

st.title("Run a class", anchor=False)
