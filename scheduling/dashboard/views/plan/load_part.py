"""How many load units of each chosen order the next move takes. It is all of them again afterwards."""

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.widgets import typed, waiting
from scheduling.dashboard.widgets.typed_input import TypedInput
from scheduling.interstage.case import InterstageCase, has_sizes, load_unit
from scheduling.wording.names import shorten

_NAME, _UNITS = "own_plan_part", "own_plan_part_units"


def part_input(case: InterstageCase, chosen: tuple[str, ...]) -> TypedInput:
    unit = shorten(load_unit(case), 12)
    box = TypedInput(_NAME, f"How many {unit}", lambda: str(st.session_state.get(_UNITS) or ""), _accept)
    box.draw(_NAME, placeholder=f"All {unit}", disabled=not chosen, label_visibility="collapsed", width=100)
    return box


def is_refused(case: InterstageCase) -> bool:
    return has_sizes(case) and waiting.held(_NAME) is not None


def take() -> int | None:
    """`None` is all."""
    units: int | None = st.session_state.pop(_UNITS, None)
    return units


def _accept(text: str) -> None:
    units = typed.read("", text, typed.whole_number) if text.strip() else None
    if units is not None and units < 1:
        raise InvalidInputError.at("", f"found {units}, expected 1 or more, or nothing for all")
    st.session_state[_UNITS] = units
