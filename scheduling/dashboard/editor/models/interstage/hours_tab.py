"""The tab for the plants' working hours: presets, text and closed days, above the week that they make."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import Literal

import streamlit as st

from scheduling.charts.week_strip import week_strip
from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import with_value
from scheduling.common.records import quote
from scheduling.dashboard.editor.history import adopt, attempt, show_refusal
from scheduling.dashboard.editor.marks import mark_of
from scheduling.dashboard.editor.start_time import start_input
from scheduling.dashboard.editor.waiting_notice import lead_to
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import case_of_type
from scheduling.dashboard.widgets import blocks, waiting
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.form import form_of
from scheduling.files.cases.interstage.stand_ins import TWO_SHIFTS
from scheduling.interstage.assumed import with_assumed
from scheduling.interstage.case import InterstageCase, confirmed, has_hours
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.edits import has_shifts, with_closed_day, with_shifts
from scheduling.interstage.hours.text import EXAMPLE, cycle_in
from scheduling.interstage.hours.working_hours import PLANTS, Plant
from scheduling.wording import hours as words
from scheduling.wording.names import plant_name

HOME = waiting.Home("case", "Working hours")
PRESETS = {"One shift": "Mon-Fri 08:00-16:00", "Two shifts": TWO_SHIFTS, "Round the clock": "24/7"}

_ASSUMED = "case_hours_assumed"
_HELP = (
    f"Such as `{EXAMPLE}`. A break: `Mon-Fri 6-14 and 14:30-22`. Nights: `daily 22:00-06:00`. "
    "A holiday: `closed 2026-08-03 to 2026-08-14`. If empty, the plant never stops."
)

# From a plant's hours, the start and the time unit to its new hours.
_Edit = Callable[[Hours | str | None, datetime, str], Hours | str]


def edit_hours(*, with_chart: bool = True) -> None:
    case = case_of_type(InterstageCase)
    for card, plant in zip(st.columns(2, border=True), PLANTS, strict=True):
        with card, st.container(gap="xsmall"):
            _plant(case, plant)
    _show_assumed(case)
    with st.container():
        if with_chart and has_hours(case):
            alt = "; ".join(f"{plant_name(case, it)}: {words.of_plant(case, it)}" for it in PLANTS)
            blocks.chart(week_strip(case), "week_strip", alt, topic="working_hours")
    with st.container(width=320):
        start_input("hours")


def way_to_hours(look: Literal["secondary", "tertiary"] = "secondary") -> None:
    if st.button("Set the working hours", icon=":material/schedule:", type=look, key="way_to_hours"):
        lead_to(HOME)


def _plant(case: InterstageCase, plant: Plant) -> None:
    hours, key = getattr(case.working_hours, plant), f"case_hours_{plant}"
    st.markdown(f"**{plain(plant_name(case, plant))}**")
    sync_input(key, next((title for title, shifts in PRESETS.items() if has_shifts(hours, shifts)), None))
    st.segmented_control(
        "Shifts", list(PRESETS), key=key, on_change=_preset_chosen, args=(plant, key), label_visibility="collapsed"
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        hours_box(plant)
        with st.popover("Close a day", key=f"{key}_closing"):
            _day_to_close(case, plant, f"{key}_day")
    show_why_refused(f"working_hours.{plant}")
    show_refusal(key)


def hours_box(plant: Plant, place: str = "field") -> None:
    """Only the text box, without its refusal."""
    term = form_of(case_of_type(InterstageCase).model).term(f"working_hours.{plant}")

    def current() -> str:
        return str(getattr(case_of_type(InterstageCase).working_hours, plant) or "")

    def accept(text: str) -> None:
        case = case_of_type(InterstageCase)
        if text.strip() and not cycle_in(text):
            case = _on_the_clock(case, plant, lambda *_: text)
        adopt(f"change “{term.title}”", with_value(case, term.path, text))

    box = TypedInput(term.path, term.title, current, accept, HOME, mark_of(term.path))
    box.draw(session_key(f"{place}_{term.path}"), placeholder="Never stops", help=_HELP)


def _day_to_close(case: InterstageCase, plant: Plant, key: str) -> None:
    first = (case.start or _next_monday()).date()

    def close(plants: tuple[Plant, ...]) -> None:
        day = st.session_state[key]

        def change(case: InterstageCase) -> InterstageCase:
            if day is None or day < first:
                raise InvalidInputError.at("Closed on", f"expected a day from the start on, which is {first}")
            for it in plants:
                case = _on_the_clock(case, it, lambda hours, start, unit: with_closed_day(hours, day, start, unit))
            return case

        attempt(f"case_hours_{plant}", "close a day", change)

    sync_input(key, max(st.session_state.get(key) or first, first))
    st.date_input("Closed on", None, date.min, date.max - timedelta(days=366), key=key, format="YYYY-MM-DD")
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Close this plant", key=f"{key}_one", on_click=close, args=((plant,),))
        st.button("Close both", key=f"{key}_both", on_click=close, args=(PLANTS,))
    st.caption("To open it again, take the day out of the text.")


def _preset_chosen(plant: Plant, key: str) -> None:
    if shifts := PRESETS.get(title := st.session_state[key]):

        def change(case: InterstageCase) -> InterstageCase:
            case = _on_the_clock(case, plant, lambda hours, start, unit: with_shifts(hours, shifts, start, unit))
            return confirmed(case, f"working_hours.{plant}")

        if attempt(key, f"choose “{title}”", change):
            waiting.discard(f"working_hours.{plant}")


def _on_the_clock(case: InterstageCase, plant: Plant, edit: _Edit) -> InterstageCase:
    """Clock times need a start and a time unit, so a case that lacks them gets them, with a note."""
    notes = []
    if not case.time_unit:
        case = case.replace(time_unit="h")
        notes.append("The case had no time unit, so its times are now taken as hours.")
    if not seconds_in(case.time_unit):
        cause = f"the length of the time unit {quote(case.time_unit)} is not known"
        raise InvalidInputError.at("", f"{cause}; set one such as h or min under Names and units")
    if (start := case.start) is None:
        case, _ = with_start(case, start := _next_monday())
        case = with_assumed(case, ["start"]) if case.assumed else case
        notes.append(f"The case had no start, so it now starts on {start:%A %Y-%m-%d} at 00:00. Change that below.")
    case = with_value(case, f"working_hours.{plant}", edit(getattr(case.working_hours, plant), start, case.time_unit))
    if notes:
        st.session_state[_ASSUMED] = (start, case.time_unit), " ".join(notes)
    return case


def _show_assumed(case: InterstageCase) -> None:
    slot = st.empty()
    calendar, note = st.session_state.get(_ASSUMED, (None, ""))
    if calendar == (case.start, case.time_unit):
        slot.info(plain(note), icon=":material/edit_note:")
    elif not has_hours(case):
        slot.caption(words.never_stopping(case))


def _next_monday() -> datetime:
    """A case with no start counts weekdays from a Monday at 00:00, so its timetable stays as it is."""
    today = date.today()
    return datetime.combine(today + timedelta(days=-today.weekday() % 7), time())
