"""The script that Streamlit runs for every page: navigation, the sidebar, then the page."""

import streamlit as st

from scheduling.paths import app_root


def _page(file: str, title: str, icon: str, *, default: bool = False) -> st.Page:
    """A page's address is its file's name, with hyphens and "3pl" for "provider"."""
    address = file.replace("provider", "3pl").replace("_", "-")
    path = app_root() / "pages" / f"{file}.py"
    return st.Page(path, title=title, icon=f":material/{icon}:", url_path=address, default=default)


st.set_page_config(page_icon="🚚", layout="wide")
st.navigation(
    [
        _page("overview", "Overview", "dashboard", default=True),
        _page("case", "Case", "edit_note"),
    ]
).run()
