"""The dashboard's terms in plain words, with their names in the papers."""

import streamlit as st

from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.glossary import glossary

st.title("Glossary", anchor=False)
with st.container(width=760):
    search = st.text_input(
        "Search", placeholder="A word from a page or a paper, such as makespan", icon=":material/search:"
    )
    if entries := glossary(search):
        st.markdown("\n\n".join(f"**{term}**  \n{text}" for term, text in entries.items()))
    else:
        st.info(f"No entry mentions “{plain(search)}”. Try fewer words, or the start of one.")
