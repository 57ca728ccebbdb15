"""What the four views have in common."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.views.interstage import deal_terms
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.results.exports import table_csv
from scheduling.interstage.case import InterstageCase
from scheduling.wording.what_if.tables import Row


def finding(run: SearchHandle[Any], sentence: str | None) -> None:
    """There is always a line, so that the inputs below keep their place and their focus."""
    blocks.finding(sentence or ("Solving…" if run.running else "Nothing has been solved."))


def worth_of_time() -> None:
    with st.container(width=250, gap=None):
        deal_terms.time_value_input()


def details(case: InterstageCase, rows: Sequence[Row], topic: str, method: str) -> None:
    if rows:
        with st.expander("Table", icon=":material/table:"):
            blocks.table([{title: float("nan") if it is None else it for title, it in row.items()} for row in rows])
            note_beside_download("what_if", "The table")
            blocks.download(
                "Download as CSV", table_csv([{**row} for row in rows]), f"{file_stem(case.name, topic)}.csv"
            )
    blocks.how_this_works(method)
