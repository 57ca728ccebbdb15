"""Outbound plans on a page: their key figures, their Gantt charts and their folded tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast

import streamlit as st

from scheduling.charts.any_plan import gantt, horizon
from scheduling.charts.outbound.journeys import MOST_NAMED
from scheduling.charts.style import Figure
from scheduling.common.case import Case
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem, plain
from scheduling.dashboard.widgets.zoom import chosen_period
from scheduling.outbound.model import OutboundPlan
from scheduling.wording.outbound.model import KeyFigure, wording_of
from scheduling.wording.tables import Row

_COLOURS: dict[bool | None, Literal["off", "green", "red"]] = {None: "off", True: "green", False: "red"}
_TABLE_ICONS = {"Orders": "list", "Production": "factory"}


class Shown(NamedTuple):
    """`draw` is called like `gantt`."""

    plan: OutboundPlan
    title: str
    note: str = ""
    draw: Callable[..., Figure] = gantt


def show_figures(figures: Sequence[KeyFigure]) -> None:
    for column, it in zip(st.container(key="figures").columns(4), figures, strict=False):
        note, meaning = plain(it.note) or None, it.help or None
        label = blocks.in_party_colour(it.label)
        column.metric(label, plain(it.text), note, _COLOURS[it.is_good], delta_arrow="off", help=meaning)


@st.fragment  # Moving the slider draws only the charts again, not the page.
def show_gantts(
    case: Case,
    charts: Sequence[Shown],
    orders: int,
    *,
    key: str = "schedule",
    beside: Sequence[OutboundPlan] = (),
    opening: float = 1,
) -> None:
    """The charts on one time axis, which the plans `beside` fit too. Too many `orders` to name bring a zoom.

    It opens on the first share `opening` of the time.
    """
    if not charts:
        return
    until = max(horizon(case, plan) for plan in (*beside, *(chart.plan for chart in charts)))
    first, controls, rest = st.container(), st.container(), st.container()
    with controls:
        period = chosen_period(case, until, f"{key}_period_{until}", opening) if orders > MOST_NAMED and until else None
    for index, (plan, title, note, draw) in enumerate(charts):
        with rest if index else first:
            st.markdown(f"**{title}** &nbsp; :gray[{plain(note)}{' · zoomed to a period' if period else ''}]")
            figure = draw(case, plan, until=until, period=period)
            blocks.chart(figure, f"{key}_{index}", f"Gantt chart. {title}: {note}.", topic=file_stem(title))


def show_tables(case: Case, plans: Mapping[str, OutboundPlan]) -> None:
    """Each of the model's tables, folded, with a tab for each named plan."""
    tables = [wording_of(case.model).tables(case, plan, clock=True) for plan in plans.values()]
    for title in tables[0] if tables else ():
        rows = {name: _with_blanks(table[title]) for name, table in zip(plans, tables, strict=True)}
        blocks.folded_tables(title, _TABLE_ICONS.get(title, "local_shipping"), rows)


def _with_blanks(rows: list[Row]) -> list[Row]:
    """Empty text would turn a column of numbers into one of text."""
    numeric = {title for row in rows for title, value in row.items() if not isinstance(value, str)}
    blanked: list[dict[str, Any]] = [
        {title: None if value == "" and title in numeric else value for title, value in row.items()} for row in rows
    ]
    return cast(list[Row], blanked)
