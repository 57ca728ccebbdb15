"""The blocks that show an interstage result: its heading, its figures against the benchmark, and its tables."""

from collections import Counter
from typing import Any, Literal, NamedTuple

import streamlit as st

from scheduling.common.numbers import Number, share
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.views.interstage.current import chosen_benchmark, set_benchmark
from scheduling.dashboard.views.interstage.late_orders import show_late_orders
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.wording import findings, hours, method, names, tables, units
from scheduling.wording.status import Proof, status_detail

TIME_LABEL = blocks.in_party_colour(names.FINISH_TIME)
COST_LABEL = blocks.in_party_colour(names.TRANSPORT_COST)
_FINISH_HELP = "When the last order is finished: the makespan."


class _Change(NamedTuple):
    words: str
    part: float  # Of the benchmark's figure; for time, of its working time.
    gain: Number


def heading(case: InterstageCase, search: SearchHandle[Any], picks: Proof | None = None) -> None:
    """The title, the status of the figures below it, and what the scenario's name means."""
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.title(names.TITLES[search.scenario], anchor=False, width="content")
            if picks:
                blocks.proof_badge(picks, "Both picks")
            else:
                status_badge(case, search)
        st.caption(method.SUMMARIES[search.scenario])


def status_badge(case: InterstageCase, search: SearchHandle[Outcome | Coordination], about: str = "") -> None:
    blocks.badge(search, status_detail(case, search.result) if search.result else "", about)


def figures(case: InterstageCase, plan: Plan, point: Point, benchmark: Point | None) -> None:
    """A plan's four key figures. `point` is what counts."""
    time_column, cost_column, trips_column, delivery_column = st.container(key="figures").columns(4)
    with time_column:
        time_metric(case, point, benchmark, help=plain(f"{_FINISH_HELP} {hours.what_counts(case)}"))
    with cost_column:
        cost_metric(case, point, benchmark, help="What the 3PL pays for all trips.")
    trips = Counter(trip.mode for trip in plan.trips)
    mix = ", ".join(f"{trips[mode]:,} {mode}" for mode in sorted(trips, reverse=True))
    trips_column.metric("Trips", f"{len(plan.trips):,}", mix, delta_color="off", delta_arrow="off")
    delivery_column.metric(
        "Longest delivery",
        plain(units.time(case, findings.longest_delivery(case, plan))),
        plain(findings.promise_note(case, plan)),
        delta_color="off",
        delta_arrow="off",
        help="The longest that an order takes from being made to reaching the second plant.",
    )
    show_late_orders(case, {"This plan": plan})


def time_metric(case: InterstageCase, point: Point, benchmark: Point | None, help: str | None = None) -> None:
    change = None
    if benchmark:
        words, saved = findings.time_change(case, point, benchmark), findings.time_saved_share(case, point, benchmark)
        change = _Change(words, saved, benchmark.makespan - point.makespan)
    _metric(TIME_LABEL, units.finish(case, point.makespan), change, help)


def cost_metric(case: InterstageCase, point: Point, benchmark: Point | None, help: str | None = None) -> None:
    change = None
    if benchmark:
        gain = benchmark.cost - point.cost
        change = _Change(findings.cost_change(case, point, benchmark), share(gain, benchmark.cost), gain)
    _metric(COST_LABEL, units.money(case, point.cost), change, help)


def _metric(label: str, value: str, change: _Change | None, help: str | None) -> None:
    if change is None:
        st.metric(label, plain(value), help=help)
        return
    words, part, gain = change
    if part:
        words += f" ({units.percent(abs(part))})"
    colour: Literal["off", "green", "red"] = "off" if not gain else "green" if gain > 0 else "red"
    st.metric(label, plain(value), plain(words or "no change"), colour, delta_arrow="off", help=help)


def benchmark_choice() -> None:
    key = "benchmark_choice"
    st.session_state[key] = chosen_benchmark()
    meaning = "The benchmark: what happens if the parties do not agree. Neither accepts a plan that is worse for it."
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.markdown(":small[Compare with]", help=meaning, width="content")
        st.segmented_control(
            "Compare with",
            BENCHMARKS,
            format_func=names.TITLES.__getitem__,
            required=True,
            key=key,
            on_change=lambda: set_benchmark(st.session_state[key]),
            label_visibility="collapsed",
        )


def details(case: InterstageCase, scenario: Scenario, plans: dict[str, Plan]) -> None:
    """The folded end of a page: the trips and the orders of each named plan, then the method."""
    for title, icon, rows in (("Trips", "local_shipping", tables.trip_table), ("Orders", "list", tables.order_table)):
        if plans:
            blocks.folded_tables(title, icon, {name: rows(case, plan, clock=True) for name, plan in plans.items()})
    blocks.how_this_works(f"{method.METHODS[scenario]}\n{method.READING_THE_CHART}")
