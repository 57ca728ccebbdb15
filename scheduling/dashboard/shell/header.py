"""What stands at the top right of every page: Undo, Redo and Share."""

from contextlib import AbstractContextManager

import streamlit as st

from scheduling.dashboard.editor.history import undo_buttons
from scheduling.dashboard.editor.uploads.case_intakes import close_reports
from scheduling.dashboard.shell import address
from scheduling.dashboard.shell.share.menu import show_share_menu


def show_header(place: AbstractContextManager[object], path: str) -> None:
    """Draw it for the page at `path`, and bring the address bar up to date."""
    with place:
        with st.container(key="history", horizontal=True, gap="small", width="content", wrap=False):
            undo_buttons(on_step=close_reports)
        show_share_menu(path)
        address.keep_case(path)
