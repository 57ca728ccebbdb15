"""What every run draws: navigation, the sidebar, then the page."""

import threading
from functools import cache
from pathlib import Path

import pandas  # noqa: F401  # Loaded later by Streamlit, it can be seen half-loaded by Plotly in another session.
import streamlit as st

from scheduling.common.kernel import warm_up
from scheduling.dashboard.background.searches import drop_outdated
from scheduling.dashboard.editor import marks, waiting_notice
from scheduling.dashboard.shell import address, state
from scheduling.dashboard.shell.header import show_header
from scheduling.dashboard.shell.navigation import BARE_PAGES, PAGES_WITHOUT_A_CASE, sections, show_navigation
from scheduling.dashboard.shell.sidebar import show_sidebar
from scheduling.dashboard.views.interstage.assumed_mark import mark_page
from scheduling.dashboard.views.interstage.kept_deal import note_stale
from scheduling.dashboard.views.what_if.running import drop_unshown
from scheduling.dashboard.widgets.input_sync import confirm_inputs

_DASHBOARD = Path(__file__).parents[1]
_DRAWING_SECONDS = 4


def show_page() -> None:
    st.set_page_config(page_icon="🚚")  # Set any later, the browser first fetches the page's own icon from Google.
    pages = sections()
    page = st.navigation(pages, position="hidden")
    title = f"{page.title} · Interstage"
    st.set_page_config(page_title=title, page_icon="🚚", layout="wide", initial_sidebar_state=280)
    st.logo(str(_DASHBOARD / "logo.svg"))
    st.html(_DASHBOARD / "style.css")
    st.html(marks.STYLE)
    state.enter_page(page.url_path)
    if page.url_path in BARE_PAGES:
        page.run()  # With st.stop() after it, Streamlit would never forget the inputs that are gone.
    else:
        address.open_link()
        show_navigation(pages, page)
        _show_with_sidebar(page)
        _warm_up_soon()
    confirm_inputs()


def _show_with_sidebar(page: st.Page) -> None:
    show_sidebar(with_case=page.url_path not in PAGES_WITHOUT_A_CASE)
    drop_outdated()
    drop_unshown(page.url_path)
    # Drawn last, since a page can change the case, but in a fixed place, so that the menu stays open.
    header = st.container(key="header", horizontal=True, vertical_alignment="center", width="content", wrap=False)
    address.show_refusal()
    if page.url_path != "case":  # It says so beside its title: a banner would move the table under the pointer.
        waiting_notice.show_banner()
    mark_page(page.url_path)
    try:
        page.run()
    except Exception:
        show_header(header, page.url_path)  # The case can still be saved from a page that fails.
        raise
    note_stale(page.url_path)
    show_header(header, page.url_path)


@cache
def _warm_up_soon() -> None:
    """The first visitor's browser is often on this computer, and needs the cores to draw the page."""
    timer = threading.Timer(_DRAWING_SECONDS, warm_up)
    timer.daemon = True
    timer.start()
