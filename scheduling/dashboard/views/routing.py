"""The drawings of the routes of one plan, or of two side by side."""

from collections.abc import Mapping

import streamlit as st

from scheduling.charts.outbound.places import are_given
from scheduling.charts.outbound.route_map import route_map, shared_routes
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem, plain
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.plan import RoutingPlan
from scheduling.wording.outbound.routing import route_outline


def show_route_maps(case: RoutingCase, plans: Mapping[str, RoutingPlan]) -> None:
    st.subheader("The routes", anchor=False)
    first, *rest = plans.values()
    second = rest[0] if rest else None
    for index, (column, (title, plan)) in enumerate(zip(st.columns(len(plans)), plans.items(), strict=True)):
        with column, st.container(border=True, gap=None):
            note = route_outline(case, plan)
            st.markdown(f"**{title}** &nbsp; :gray[{plain(note)}]")
            figure = route_map(case, plan, first, like=first) if index else route_map(case, plan, second)
            alt = f"Drawing of the routes. {title}: {note}."
            blocks.chart(figure, f"routes_{index}", alt, topic=f"routes_{file_stem(title)}")
    where = "A sketch, not a map: the places are laid out from the travel times."
    if are_given(case):
        where = "The places stand at the case's positions. The lines show the sequence of the stops, not the roads."
    st.caption(where + (" Thin routes are the same in both plans." if shared_routes(first, second) else ""))
