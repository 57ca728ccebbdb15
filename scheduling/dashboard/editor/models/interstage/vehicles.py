"""The two kinds of vehicle, each of which can be switched off."""

from dataclasses import replace

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Field, fields_of
from scheduling.common.records import Record
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.models.interstage.modes import with_missing_mode
from scheduling.dashboard.editor.term_inputs import term_input, term_inputs
from scheduling.dashboard.shell.state import case_of_type, page_case
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of
from scheduling.interstage.assumed import terms_of, with_assumed
from scheduling.interstage.case import Express, InterstageCase, Regular, load_unit
from scheduling.interstage.loads import Mode
from scheduling.wording.units import with_unit

HOME = Home("case", "Vehicles")
MODES: dict[Mode, tuple[type[Record], str]] = {
    "regular": (Regular, "They leave at the times in the timetable and make one trip each."),
    "express": (Express, "They leave whenever they are called, and come back for more."),
}

_SECTION = "fleet"
_WITHDRAWN = "case_withdrawn_modes"


def edit_vehicles() -> None:
    show_refusal(_SECTION)
    for card, (mode, (record, explanation)) in zip(st.columns(2, border=True), MODES.items(), strict=True):
        with card:
            _switch(mode)
            st.caption(explanation)
            # The card says which kind it is, so the titles go without their prefix. What both have comes first.
            own = sorted(fields_of(record), key=lambda term: term.name not in Regular.model_fields)
            terms = [with_load_unit(replace(term, path=f"{mode}.{term.path}")) for term in own]
            for side, half in zip(st.columns(2), (terms[::2], terms[1::2]), strict=True):
                with side:
                    term_inputs(half, HOME)


def edit_capacities() -> None:
    """For the report on an upload whose sizes have changed what they count."""
    for column, mode in zip(st.columns(len(MODES)), MODES, strict=True):
        with column:
            term_input(with_load_unit(form_of(page_case().model).term(f"{mode}.capacity")), HOME, "upload")


def with_load_unit(term: Field) -> Field:
    if term.name != "capacity":
        return term
    return replace(term, title=with_unit(term.title, load_unit(case_of_type(InterstageCase))))


def forget_withdrawn_modes() -> None:
    st.session_state.pop(_WITHDRAWN, None)


def _switch(mode: Mode) -> None:
    key = f"case_offers_{mode}"
    sync_input(key, getattr(page_case(), mode) is not None)
    st.toggle(f"**{mode.capitalize()} vehicles**", key=key, on_change=_switched, args=(mode, key))


def _switched(mode: Mode, key: str) -> None:
    withdrawn = st.session_state.setdefault(_WITHDRAWN, {})
    wanted = st.session_state[key]

    def change(case: InterstageCase) -> InterstageCase:
        if wanted and getattr(case, mode):
            return case
        if wanted and mode in withdrawn:
            terms, marks = withdrawn[mode]
            return with_assumed(case.replace(**{mode: terms}), marks)
        if wanted:
            return with_missing_mode(case)
        if not (case.regular and case.express):
            raise InvalidInputError.at("", "The orders need one kind of vehicle. Switch the other kind on first.")
        withdrawn[mode] = getattr(case, mode), [it for it in terms_of(mode) if it in case.assumed]
        return case.replace(**{mode: None}, assumed=tuple(it for it in case.assumed if it not in terms_of(mode)))

    attempt(_SECTION, f"switch {mode} vehicles {'on' if wanted else 'off'}", change)
