"""What the replay page lets the user choose. All of it travels in links."""

from typing import Annotated, Any

import streamlit as st
from pydantic import Field

from scheduling.dashboard.background import allowance
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage import front_picks
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.typed_input import show_why_refused
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.replay import Delays, Replay, Rescue
from scheduling.interstage.results import Coordination, Scenario
from scheduling.wording import names, tables
from scheduling.wording.replay import RESCUES
from scheduling.wording.variants import time_and_cost

_MOST_PERCENT = 50
_LARGEST_SEED = 999_999

SCENARIO = Setting("replay_scenario", Scenario, Scenario.COORDINATE)
_PERCENT = Setting("replay_variation", Annotated[int, Field(ge=0, le=_MOST_PERCENT)], Delays.percent)
_SEED = Setting("replay_seed", Annotated[int, Field(ge=0, le=_LARGEST_SEED)], Delays.seed)
_SEED_INPUT = WholeNumber("Seed", "replay_seed", 0, _LARGEST_SEED, "The same seed always gives the same runs.")
_RESCUE: Setting[Rescue] = Setting("replay_rescue", Rescue, Delays.rescue)


def chosen_delays() -> Delays:
    return Delays(_PERCENT.get(), _SEED.get(), _RESCUE.get())


def replayed(case: InterstageCase, plan: Plan) -> Replay:
    """The plan under the chosen settings."""
    return _replay(case.essentials(), plan, chosen_delays())


@allowance.own_cache(12)  # Four scenarios under the last three settings.
def _replay(case: InterstageCase, plan: Plan, delays: Delays) -> Replay:
    with allowance.one_at_a_time():
        return delays.replay(case, plan)


def show_choices(case: InterstageCase, coordination: Coordination | None) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True):
            titles = names.TITLES.__getitem__
            st.selectbox("Scenario", list(Scenario), format_func=titles, width=230, **_bound("scenario", SCENARIO))
            if SCENARIO.get() is Scenario.COORDINATE and coordination and coordination.front:
                _plan_list(case, coordination)
        with st.container(horizontal=True):
            st.slider(
                "Times vary by up to",
                0,
                _MOST_PERCENT,
                _PERCENT.get(),  # Not written to its state: a slider that loads slowly would miss that and report 0.
                format="±%d%%",
                help="Each processing time and travel time is drawn evenly within this share of its planned value.",
                width=230,
                key="replay_variation",
                on_change=lambda: _PERCENT.set(st.session_state["replay_variation"]),
            )
            st.selectbox(
                "After a missed departure, take",
                list(RESCUES),
                format_func=RESCUES.__getitem__,
                help="An extra express trip saves time and costs money. With the next regular vehicle, express is "
                "only the last resort.",
                width=250,
                **_bound("rescue", _RESCUE),
            )
            _SEED_INPUT.edit(_SEED, width=130)
        show_why_refused(_SEED_INPUT.key)


def _bound(name: str, setting: Setting[Any]) -> dict[str, Any]:
    """The arguments that tie a widget to a setting."""
    key = f"replay_{name}"
    sync_input(key, setting.get())
    return {"key": key, "on_change": lambda: setting.set(st.session_state[key])}


def _plan_list(case: InterstageCase, coordination: Coordination) -> None:
    key, finishes = "replay_plan", {}
    for number, plan in enumerate(coordination.front, 1):
        parts = (f"Plan {number}", time_and_cost(case, plan), tables.plan_note(plan, coordination.mechanism2))
        finishes[" · ".join(filter(None, parts))] = float(plan.makespan)
    st.session_state[key] = list(finishes)[front_picks.chosen_index(coordination)]
    st.selectbox(
        "Plan on the front",
        list(finishes),
        key=key,
        width=396,
        on_change=lambda: state.CHOSEN_PLAN.set(finishes.get(st.session_state[key])),
    )
