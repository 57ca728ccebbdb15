"""The delivery promise and the two kinds of vehicle."""

from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.models.interstage.modes import missing_mode
from scheduling.dashboard.editor.term_inputs import Fields
from scheduling.dashboard.shell.state import current_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.input_sync import follow
from scheduling.dashboard.widgets.waiting import Home
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Mode
from scheduling.wording.units import with_unit

VEHICLES = Home("case", "Vehicles")

_WITHDRAWN = "case_withdrawn_modes"


def edit_fleet() -> None:
    case, fields = current_case(), Fields("fleet", VEHICLES)
    show_refusal(fields.section)
    regular, express = st.columns(2, border=True)
    with regular:
        _switch("regular", "Regular vehicles", "They leave at the times in the timetable and make one trip each.")
        if case.regular:
            _terms(fields, "regular")
    with express:
        _switch("express", "Express vehicles", "They leave whenever they are called, and come back for more.")
        if case.express:
            _terms(fields, "express")
    with st.container(width=320):
        fields.number(
            with_unit("Delivery promise", case.time_unit),
            "responsiveness",
            typed.duration,
            empty="No promise",
            help="The longest that an order may take from leaving the first plant to reaching the second "
            "(responsiveness, T). Leave it empty for no promise.",
        )


def forget_withdrawn_modes() -> None:
    st.session_state.pop(_WITHDRAWN, None)


def _terms(fields: Fields, mode: Mode) -> None:
    case, limit = current_case(), partial(fields.number, empty="Unlimited")
    left, right = st.columns(2)
    with left:
        limit(
            "Orders per vehicle",
            f"{mode}.capacity",
            typed.count,
            help="Its capacity. Leave it empty for unlimited.",
        )
        fields.number(with_unit("Travel time", case.time_unit), f"{mode}.travel", typed.duration)
        if mode == "express":
            limit("Vehicles in the fleet", "express.vehicles", typed.count, help="Leave it empty for unlimited.")
    with right:
        fields.number(with_unit("Trip price", case.currency), f"{mode}.cost", typed.money)
        if mode == "express":
            fields.number(
                with_unit("Return time", case.time_unit),
                "express.return_time",
                typed.duration,
                help="The way back. It only matters when the fleet is limited.",
            )


def _switch(mode: Mode, label: str, explanation: str) -> None:
    key = f"case_offers_{mode}"
    follow(key, getattr(current_case(), mode) is not None)
    st.toggle(f"**{label}**", key=key, on_change=_switched, args=(mode, key))
    st.caption(explanation)


def _switched(mode: Mode, key: str) -> None:
    withdrawn = st.session_state.setdefault(_WITHDRAWN, {})
    wanted = st.session_state[key]

    def change(case: InterstageCase) -> InterstageCase:
        if wanted:
            return case.replace(**{mode: getattr(case, mode) or withdrawn.get(mode) or missing_mode(case)})
        if not (case.regular and case.express):
            raise InvalidInputError.at("", "The orders need one kind of vehicle. Switch the other kind on first.")
        withdrawn[mode] = getattr(case, mode)
        return case.replace(**{mode: None})

    attempt("fleet", f"switch {mode} vehicles {'on' if wanted else 'off'}", change)
