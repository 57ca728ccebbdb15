"""The buttons that switch between the views of a page."""

from collections.abc import Mapping
from typing import TypeVar

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.widgets.input_sync import sync_input

View = TypeVar("View")


def chosen_view(label: str, views: Mapping[str, tuple[str, View]], setting: Setting[str], key: str) -> View:
    """`views` holds each one's title and content under its name in links. An unknown name reads as the default."""
    name = setting.get() if setting.get() in views else setting.default
    sync_input(key, name)
    st.segmented_control(
        label,
        list(views),
        format_func=lambda name: views[name][0],
        required=True,
        key=key,
        on_change=lambda: setting.set(st.session_state[key]),
        label_visibility="collapsed",
        wrap=True,
    )
    return views[name][1]
