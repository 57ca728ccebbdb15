"""Moves the page in the browser, which Streamlit has no call for."""

import streamlit as st

# Whatever holds the container with this key is scrolled, so that no part of Streamlit's frame needs a name here.
_TO_THE_TOP = "for (let it = document.querySelector('.st-key-header'); it; it = it.parentElement) it.scrollTop = 0"


def to_the_top(occasion: int) -> None:
    _run_once(_TO_THE_TOP, occasion)


def to_container(key: str, occasion: int) -> None:
    _run_once(f"document.querySelector('.st-key-{key}')?.scrollIntoView({{block: 'center'}})", occasion)


def _run_once(script: str, occasion: int) -> None:
    """The browser runs a script again only when its text changes."""
    st.html(f"<script>/* {occasion} */ {script}</script>", unsafe_allow_javascript=True)
