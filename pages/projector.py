"""Projector."""

import streamlit as st

st.title("Projector", anchor=False)
