"""The delivery promise, the two kinds of vehicle and the timetable."""

import math

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact
from scheduling.dashboard.case_editor.changes import attempt, show_refusal
from scheduling.dashboard.case_editor.fields import Fields, with_value
from scheduling.dashboard.case_editor.tables import Column, edit_table, show_table_problems
from scheduling.dashboard.following import follow
from scheduling.dashboard.state import current_case
from scheduling.dashboard.text import plain
from scheduling.interstage.case import MOST_DEPARTURES, Departure, Express, InterstageCase, Regular
from scheduling.interstage.plan import Mode
from scheduling.wording.units import with_unit

_WITHDRAWN = "case_withdrawn_modes"
_SUGGESTED = "case_suggested_period"
_NEW_DEPARTURES = 4


def edit_fleet() -> None:
    case, fields = current_case(), Fields("fleet")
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
        fields.amount(
            with_unit("Delivery promise", case.time_unit),
            "responsiveness",
            empty="No promise",
            help="The longest that an order may take from leaving the first plant to reaching the second "
            "(responsiveness, T). Leave it empty for no promise.",
        )


def edit_timetable() -> None:
    case = current_case()
    if not case.regular:
        st.info("There is no timetable without regular vehicles. Switch them on under Vehicles.")
        return
    table, side = st.columns([3, 2], gap="medium")
    with table:
        edit_table(
            "regular.departures",
            [
                Column("time", with_unit("Leaves at", case.time_unit), "Counted from the start of production."),
                Column("vehicles", "Vehicles (empty: unlimited)", "How many can leave at this time.", default="1"),
            ],
        )
    with side:
        show_table_problems("regular.departures")
        show_refusal("timetable")
        _even_timetable(case)


def forget_withdrawn_modes() -> None:
    st.session_state.pop(_WITHDRAWN, None)


def first_plant_work(case: InterstageCase) -> Number:
    return sum(order.m1 for order in case.orders)


def _terms(fields: Fields, mode: Mode) -> None:
    case = current_case()
    left, right = st.columns(2)
    with left:
        fields.limit("Orders per vehicle", f"{mode}.capacity", help="Its capacity. Leave it empty for unlimited.")
        fields.amount(with_unit("Travel time", case.time_unit), f"{mode}.travel")
        if mode == "express":
            fields.limit("Vehicles in the fleet", "express.vehicles", help="Leave it empty for unlimited.")
    with right:
        fields.amount(with_unit("Trip price", case.currency), f"{mode}.cost")
        if mode == "express":
            fields.amount(
                with_unit("Return time", case.time_unit),
                "express.return_time",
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
            return case.replace(**{mode: getattr(case, mode) or withdrawn.get(mode) or _missing_mode(case)})
        if not (case.regular and case.express):
            raise InvalidInputError.at("", "The orders need one kind of vehicle. Switch the other kind on first.")
        withdrawn[mode] = getattr(case, mode)
        return case.replace(**{mode: None})

    attempt("fleet", f"switch {mode} vehicles {'on' if wanted else 'off'}", change)


def _missing_mode(case: InterstageCase) -> Regular | Express:
    """A starting point for the kind of vehicle that a case lacks, on the terms of the kind that it has."""
    other = case.regular or case.express
    assert other is not None
    if case.regular:
        return Express(
            capacity=other.capacity, travel=other.travel, return_time=other.travel, cost=other.cost, vehicles=None
        )
    period = _period(case)
    departures = tuple(Departure(time=period * (index + 1)) for index in range(_NEW_DEPARTURES))
    return Regular(capacity=other.capacity, travel=other.travel, cost=other.cost, departures=departures)


def _period(case: InterstageCase) -> int:
    return max(1, math.ceil(first_plant_work(case) / _NEW_DEPARTURES))


def _even_timetable(case: InterstageCase) -> None:
    suggested = _period(case)
    if st.session_state.get(_SUGGESTED) != suggested or "case_even_first" not in st.session_state:
        st.session_state[_SUGGESTED] = suggested
        st.session_state["case_even_first"] = st.session_state["case_even_every"] = float(suggested)
    with st.form("case_even_timetable"):
        st.markdown("**Evenly spaced departures**")
        left, right = st.columns(2)
        for column, name, label in ((left, "first", "First at"), (right, "every", "Then every")):
            column.number_input(
                plain(with_unit(label, case.time_unit)),
                min_value=0.0,
                step=1.0,
                format="%g",
                key=f"case_even_{name}",
            )
        left.number_input("Departures", 1, MOST_DEPARTURES, _NEW_DEPARTURES, key="case_even_count")
        right.number_input("Vehicles at each", min_value=1, key="case_even_vehicles")
        st.form_submit_button("Replace the timetable", key="case_even", on_click=_space_evenly)


def _space_evenly() -> None:
    first, every, count, vehicles = (
        st.session_state[f"case_even_{name}"] for name in ("first", "every", "count", "vehicles")
    )

    def change(case: InterstageCase) -> InterstageCase:
        if count > 1 and not every:
            raise InvalidInputError.at("Then every", "found 0, expected a time above 0")
        try:
            times = [exact(first) + index * exact(every) for index in range(count)]
        except ValueError as error:
            raise InvalidInputError.at("First at, Then every", str(error)) from None
        return with_value(case, "regular.departures", [{"time": time, "vehicles": vehicles} for time in times])

    attempt("timetable", "replace the timetable", change)
