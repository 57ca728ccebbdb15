"""The parts that result pages are made of."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Literal

import streamlit as st

from scheduling.charts.style import Figure
from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.dashboard.background.progress import Followed
from scheduling.dashboard.background.searches import Search
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.interstage.no_plan import offer_cures
from scheduling.dashboard.widgets.text import file_stem, plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.interstage.timeline import timeline
from scheduling.wording import findings, method, names, tables, units
from scheduling.wording.status import status_detail, status_label

TIME_LABEL = f":blue[{names.FINISH_TIME}]"
COST_LABEL = f":orange[{names.TRANSPORT_COST}]"

_BADGES: dict[Status, tuple[Literal["green", "yellow", "red"], str]] = {
    Status.OPTIMAL: ("green", "verified"),
    Status.FEASIBLE: ("yellow", "timelapse"),
    Status.INFEASIBLE: ("red", "block"),
}
_TOOLBAR = {"displaylogo": False, "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]]}


def heading(case: InterstageCase, search: Search[Any]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(names.TITLES[search.scenario], anchor=False, width="content")
        status_badge(case, search)


def status_badge(case: InterstageCase, search: Search[Outcome | Coordination]) -> None:
    badge(search, status_detail(case, search.result) if search.result else "")


def badge(search: Followed, detail: str) -> None:
    if (result := search.result) is None:
        st.badge("Searching" if search.running else "Failed" if search.job.error else "Stopped", color="gray")
        return
    colour, icon = _BADGES.get(result.status, ("yellow", "hourglass_empty"))
    st.badge(status_label(result), icon=f":material/{icon}:", color=colour, help=plain(detail))


def finding(sentence: str) -> None:
    with st.container(key="finding"):
        st.text(sentence)


def why_no_plan(search: Followed, remedy: str | None = None) -> None:
    """The solver's reason, and where to act on it. Without a `remedy`, the cures of the interstage case are offered."""
    if (result := search.result) is None or (search.running and not search.proven):
        return
    if result.reason:
        st.warning(plain(result.reason), icon=":material/lightbulb:")
    if result.status is Status.INFEASIBLE:
        if remedy:
            st.caption(remedy)
        else:
            offer_cures()


def figures(case: InterstageCase, plan: Plan, point: Point, benchmark: Point | None, *, promised: bool) -> None:
    """A plan's four key figures. `point` is what counts, and `promised` says whether the promise binds the plan."""
    time_column, cost_column, trips_column, delivery_column = st.container(key="figures").columns(4)
    with time_column:
        time_metric(case, point, benchmark, help="When the last order is finished: the makespan.")
    with cost_column:
        cost_metric(case, point, benchmark, help="What the 3PL pays for all trips.")
    trips = Counter(trip.mode for trip in plan.trips)
    mix = ", ".join(f"{trips[mode]:,} {mode}" for mode in sorted(trips, reverse=True))
    trips_column.metric("Trips", f"{len(plan.trips):,}", mix, delta_color="off", delta_arrow="off")
    promise = "no promise made"
    if case.responsiveness is not None:
        promise = f"promise of {units.time(case, case.responsiveness)} {'kept' if promised else 'waived'}"
    delivery_column.metric(
        "Longest delivery",
        plain(units.time(case, max(order.arrives - order.m1_end for order in timeline(case, plan)))),
        plain(promise),
        delta_color="off",
        delta_arrow="off",
        help="The longest that an order takes from being made to reaching the second plant.",
    )


def time_metric(case: InterstageCase, point: Point, benchmark: Point | None, help: str | None = None) -> None:
    change = (findings.time_change(case, point, benchmark), point.makespan, benchmark.makespan) if benchmark else None
    _metric(TIME_LABEL, units.time(case, point.makespan), change, help)


def cost_metric(case: InterstageCase, point: Point, benchmark: Point | None, help: str | None = None) -> None:
    change = (findings.cost_change(case, point, benchmark), point.cost, benchmark.cost) if benchmark else None
    _metric(COST_LABEL, units.money(case, point.cost), change, help)


def _metric(label: str, value: str, change: tuple[str, Number, Number] | None, help: str | None) -> None:
    if change is None:
        st.metric(label, plain(value), help=help)
        return
    words, now, before = change
    if words and before:
        words += f" ({units.percent(abs(share(now - before, before)))})"
    colour: Literal["off", "green", "red"] = "off" if now == before else "green" if now < before else "red"
    st.metric(label, plain(value), plain(words or "no change"), colour, delta_arrow="off", help=help)


def benchmark_choice() -> None:
    key = "benchmark_choice"
    st.session_state[key] = state.benchmark()
    meaning = "The benchmark: what happens if the parties do not agree. Neither accepts a plan that is worse for it."
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.markdown(":small[Compare with]", help=meaning, width="content")
        st.segmented_control(
            "Compare with",
            BENCHMARKS,
            format_func=names.TITLES.__getitem__,
            required=True,
            key=key,
            on_change=lambda: state.set_benchmark(st.session_state[key]),
            label_visibility="collapsed",
        )


def on_phone() -> bool:
    return "Mobi" in st.context.headers.get("User-Agent", "")


def chart(figure: Figure, key: str, alt: str, on_click: Callable[[], None] | None = None, *, topic: str = "") -> None:
    """A chart in the page's colours. `on_click` finds the clicked point in the session state under `key`.

    Its toolbar saves an image that is named after the case and the `topic`, or else the key.
    """
    image = {"filename": file_stem(state.page_case().name, topic or key), "scale": 2}
    config: dict[str, Any] = {**_TOOLBAR, "toImageButtonOptions": image}
    if on_phone():
        # On a phone the toolbar never hides and covers the labels, and a swipe must scroll the page, not zoom.
        config["displayModeBar"] = False
        figure.update_layout(dragmode=False)
        if on_click:  # Streamlit makes such a chart pan, and no toolbar would bring it back.
            figure.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
    st.plotly_chart(figure, key=key, alt=alt, config=config, on_select=on_click or "ignore", selection_mode="points")


def table(rows: Sequence[tables.Row]) -> None:
    numbers = [title for title, value in rows[0].items() if not isinstance(value, str)]
    formats = {title: st.column_config.NumberColumn(format="localized") for title in numbers}
    st.dataframe(rows, hide_index=True, column_config=formats)


def details(case: InterstageCase, scenario: Scenario, plans: dict[str, Plan]) -> None:
    """The folded end of a page: the trips and the orders of each named plan, then the method."""
    for title, icon, rows in (("Trips", "local_shipping", tables.trip_table), ("Orders", "list", tables.order_table)):
        if not plans:
            break
        with st.expander(title, icon=f":material/{icon}:"):
            places = st.tabs(list(plans)) if len(plans) > 1 else [st.container()]
            for place, plan in zip(places, plans.values(), strict=True):
                with place:
                    table(rows(case, plan, clock=True))
    how_this_works(f"{method.METHODS[scenario]}\n{method.READING_THE_CHART}")


def how_this_works(text: str) -> None:
    with st.expander("How this works", icon=":material/school:"):
        st.markdown(text)
