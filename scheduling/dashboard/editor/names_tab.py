"""The tab for what every case has: its name, the parties, the units and the start."""

from typing import Any

import streamlit as st

from scheduling.common.case import Parties
from scheduling.common.fields import fields_of
from scheduling.dashboard.editor.model_editor import ModelEditor
from scheduling.dashboard.editor.start_time import start_input
from scheduling.dashboard.editor.term_inputs import term_input
from scheduling.dashboard.widgets.waiting import Home

NAMES_TITLE = "Names and units"

_LOOKS: dict[str, dict[str, Any]] = {
    "description": {"box": st.text_area},
    "time_unit": {"placeholder": "h, min, days"},
    "currency": {"placeholder": "€, $, CHF"},
}


def edit_names(editor: ModelEditor) -> None:
    terms, home = {term.path: term for term in editor.naming_terms}, Home(editor.page, NAMES_TITLE)
    parties = [f"names.{party.path}" for party in fields_of(Parties)]
    own_names = [path for path in terms if path.startswith("names.") and path not in parties]
    middle, right = [*parties, "time_unit"], [*own_names, "currency"]
    left = [path for path in terms if path not in middle + right]
    for column, paths in zip(st.columns([2, 1, 1], gap="medium"), (left, middle, right), strict=True):
        with column:
            for path in paths:
                if path == "start":
                    start_input("names")
                else:
                    term_input(terms[path], home, **_LOOKS.get(path, {}))
    st.caption("Units are labels: changing one does not convert any number.")
