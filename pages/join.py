"""Join a class."""

import streamlit as st

st.title("Join a class", anchor=False)
