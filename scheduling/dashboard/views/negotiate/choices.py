"""Who plays whom, and for how long. These choices travel in links."""

from typing import Annotated, Any, Literal

import streamlit as st
from pydantic import Field

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.widgets import waiting
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.typed_input import show_why_refused
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.teaching import game_wording
from scheduling.teaching.game import FEWEST_ROUNDS, MOST_ROUNDS, Party, Strategy

LARGEST_SEED = 999_999
Role = Literal["manufacturer", "3pl", "both"]
ROLE: Setting[Role] = Setting("game_role", Role, "manufacturer")
STRATEGY = Setting("game_strategy", Strategy, Strategy.TOUGH)
ROUNDS = Setting("game_rounds", Annotated[int, Field(ge=FEWEST_ROUNDS, le=MOST_ROUNDS)], 5)
SEED = Setting("game_seed", Annotated[int, Field(ge=0, le=LARGEST_SEED)], 1)

_ROUNDS_INPUT = WholeNumber("Rounds", "game_rounds_choice", FEWEST_ROUNDS, MOST_ROUNDS)
_SEED_INPUT = WholeNumber(
    "Game number",
    "game_seed_choice",
    0,
    LARGEST_SEED,
    "The seed. With the same number and the same offers, the computer plays the same game.",
)
_ROLES = {"manufacturer": "Manufacturer", "3pl": "3PL", "both": "Two students"}


def student() -> Party | None:
    return None if (role := ROLE.get()) == "both" else Party(role)


def as_settings() -> dict[str, Any]:
    return {
        "game_role": ROLE.get(),
        "game_strategy": STRATEGY.get().value,
        "game_rounds": ROUNDS.get(),
        "game_seed": SEED.get(),
    }


def are_readable() -> bool:
    return not any(waiting.held(box.key) for box in (_ROUNDS_INPUT, _SEED_INPUT))


def show_choices(role_label: str) -> None:
    alone = student() is not None
    with st.container(horizontal=True, gap="medium"):
        role = _bound("game_role", ROLE)
        st.segmented_control(role_label, list(_ROLES), format_func=_ROLES.__getitem__, required=True, **role)
        strategy = _bound("game_strategy", STRATEGY)
        st.segmented_control(
            "The computer is", list(Strategy), format_func=str.title, required=True, disabled=not alone, **strategy
        )
        _ROUNDS_INPUT.edit(ROUNDS, width=130)
        _SEED_INPUT.edit(SEED, width=150, disabled=not alone)
    show_why_refused(_ROUNDS_INPUT.key)
    show_why_refused(_SEED_INPUT.key)
    shared = "Two students take turns at this screen. The manufacturer opens, and both see all figures."
    st.caption(game_wording.strategy(STRATEGY.get()) if alone else shared)


def _bound(name: str, setting: Setting[Any]) -> dict[str, Any]:
    key = f"{name}_choice"
    sync_input(key, setting.get())
    return {"key": key, "on_change": lambda: setting.set(st.session_state[key])}
