"""Late weight against vehicles, and the plan behind any point of it."""

from collections.abc import Sequence

import streamlit as st

from scheduling.charts.outbound.timetable import trade_off_chart
from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.outbound import plans
from scheduling.dashboard.widgets import blocks
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.plan import TimetablePlan
from scheduling.outbound.timetable.solver import TradeOff, trade_off
from scheduling.wording import units
from scheduling.wording.outbound import timetable as words

_CHART, _LIST = "trade_off", "trade_off_list"
_VEHICLES: Setting[int | None] = Setting("vehicles", int | None, None)


def find_trade_off(case: TimetableCase) -> SearchHandle[TradeOff]:
    return searches.prove(case, "Fewer vehicles", trade_off)


def show_trade_off(case: TimetableCase, best: TimetablePlan, found: TradeOff) -> dict[str, TimetablePlan]:
    """Returns the plan with fewer vehicles that is chosen, if any, by its title."""
    # The two searches are separate: until both are proven, `best` may beat some points, or they may beat it.
    options = words.efficient([best, *(point.plan for point in found.points if point.plan)])
    sentence = words.trade_off_finding(options, is_proven=found.status is Status.OPTIMAL)
    blocks.section("With fewer vehicles", sentence)
    others = [plan for plan in reversed(options) if plan is not best]
    if not others:
        return {}
    chosen = next((plan for plan in others if plan.vehicles == _VEHICLES.get()), None)
    blocks.chart(trade_off_chart(options, chosen), _CHART, sentence, _take_click)
    _plan_list(others, chosen)
    titled = {f"With {units.count(chosen.vehicles, 'vehicle')}": chosen} if chosen else {}
    charts = [plans.Shown(plan, title, words.lateness(plan)) for title, plan in titled.items()]
    plans.show_gantts(case, charts, len(case.orders), key="fewer_vehicles", beside=[best])
    with st.expander("Vehicles and late weight", icon=":material/scatter_plot:"):
        blocks.table(words.trade_off_table(options))
    return titled


def _plan_list(options: Sequence[TimetablePlan], chosen: TimetablePlan | None) -> None:
    vehicles = {words.outline(plan): plan.vehicles for plan in options}
    st.session_state[_LIST] = words.outline(chosen) if chosen else None
    st.selectbox(
        "Click a point above, or choose a plan, to see its schedule",
        list(vehicles),
        index=None,
        key=_LIST,
        placeholder="Choose a plan",
        width=480,
        on_change=lambda: _VEHICLES.set(vehicles.get(st.session_state[_LIST])),
    )


def _take_click() -> None:
    for point in st.session_state[_CHART].selection.points:
        _VEHICLES.set(round(point["x"]))
