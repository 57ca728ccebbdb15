"""Pinning the case, and each pin's menu. Every change is a step of Undo."""

from collections.abc import Mapping

import streamlit as st

from scheduling.dashboard.editor import history
from scheduling.dashboard.editor.uploads.case_intakes import start_afresh
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage import pins
from scheduling.interstage.case import LONGEST_PIN_NAME, MOST_PINS, InterstageCase, Pin
from scheduling.wording.differences import differences
from scheduling.wording.names import shorten

_SECTION = "pins"
_NAME = "pin_name"


def compared(case: InterstageCase) -> Mapping[str, InterstageCase]:
    """The pins by name, and then the current case unless it is one of them."""
    cases = {pin.name: pin.case for pin in case.pins}
    if not _pin_of(case):
        cases[_unused("Current case", case)] = pins.without_pins(case)
    return cases


def pin_controls(case: InterstageCase) -> None:
    same, is_full = _pin_of(case), len(case.pins) >= MOST_PINS
    with st.container():  # One slot whatever it holds, or the menus below would move and close.
        if same:
            st.caption(
                f"The current case is pinned as “{plain(same.name)}”. Change it in the sidebar or on the Case page."
            )
        elif is_full:
            st.caption(f"A case holds {MOST_PINS} pins. Remove one to pin the current case.")
        else:
            _name_form(case)
    if case.pins:
        with st.container(horizontal=True, gap="xsmall"):
            for pin in case.pins:
                _menu(pin, is_current=pin is same)
    history.show_refusal(_SECTION)


def _name_form(case: InterstageCase) -> None:
    form = st.form("pin_form", border=False, width=500)
    with form, st.container(horizontal=True, gap="xsmall", wrap=False):
        st.text_input(
            "Name of the pin",
            max_chars=LONGEST_PIN_NAME,
            placeholder=f"Name: {_suggested_name(case)}",
            key=_NAME,
            persist_state="session",
            label_visibility="collapsed",
        )
        st.form_submit_button("Pin this case", type="primary", icon=":material/keep:", key="pin_add", on_click=_add)


def _menu(pin: Pin, *, is_current: bool) -> None:
    name = pin.name
    menu = st.popover(plain(shorten(name, 28)), icon=":material/keep:", key=f"pin_menu_{name}", on_change="rerun")
    with menu, st.container(gap="xsmall", width=300):
        with st.form(f"pin_form_{name}", border=False):
            st.text_input("Name", name, max_chars=LONGEST_PIN_NAME, key=f"pin_new_name_{name}")
            st.form_submit_button("Rename", key=f"pin_rename_{name}", on_click=_rename, args=(name,), width="stretch")
        st.button(
            "Go back to this variant",
            key=f"pin_back_{name}",
            disabled=is_current,
            on_click=_go_back,
            args=(name,),
            width="stretch",
        )
        st.button("Remove the pin", key=f"pin_remove_{name}", on_click=_remove, args=(name,), width="stretch")


def _pin_of(case: InterstageCase) -> Pin | None:
    bare = pins.without_pins(case)
    return next((pin for pin in case.pins if pin.case == bare), None)


def _suggested_name(case: InterstageCase) -> str:
    """After what sets it apart from the first pin, where that is one short thing."""
    if not case.pins:
        return "Starting point"
    changed = [f"{title} {texts[1]}" for title, texts in differences([case.pins[0].case, case]).items()]
    is_short = len(changed) == 1 and len(changed[0]) <= 36
    return _unused(" ".join(changed[0].split()) if is_short else f"Variant {len(case.pins) + 1}", case)


def _unused(name: str, case: InterstageCase) -> str:
    taken = {pin.name for pin in case.pins}
    return next(it for it in (name, *(f"{name} ({n})" for n in range(2, MOST_PINS + 2))) if it not in taken)


def _add() -> None:
    if _pin_of(current_case()):
        return  # A double click can arrive before the button is gone.
    name = st.session_state[_NAME].strip() or _suggested_name(current_case())
    if history.attempt(_SECTION, f"pin “{name}”", lambda case: pins.add_pin(case, name), inputs=[_NAME]):
        st.session_state[_NAME] = ""


def _rename(name: str) -> None:
    new_name = st.session_state[f"pin_new_name_{name}"]
    _from_menu(name, "rename", lambda case: pins.rename_pin(case, name, new_name))


def _remove(name: str) -> None:
    _from_menu(name, "remove", lambda case: pins.remove_pin(case, name))


def _go_back(name: str) -> None:
    _from_menu(name, "go back to", lambda case: pins.go_back_to(case, name))
    start_afresh()


def _from_menu(name: str, verb: str, change: history.CaseChange) -> None:
    st.session_state[f"pin_menu_{name}"] = False
    history.attempt(_SECTION, f"{verb} “{name}”", change)
