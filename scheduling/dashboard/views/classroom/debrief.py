"""The debrief of a game that is over, on the teacher's page and on the projector."""

from functools import partial

import streamlit as st

from scheduling.charts.class_deals import Ending, deals_by_gain, deals_on_the_front
from scheduling.dashboard.views.classroom import actions
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.game import Party
from scheduling.teaching.rooms import debrief_wording, export, rules
from scheduling.teaching.rooms.debrief import Debrief, PairResult, debrief, games_over
from scheduling.teaching.rooms.state import Room

_NAMES = "class_show_names"


def show_debriefs(secret: str, room: Room) -> None:
    numbers, with_names = games_over(room), room.screen.shows_names
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Debrief", anchor=False, width="content")
        number = numbers[-1]
        if len(numbers) > 1:
            number = st.segmented_control(
                "Game",
                numbers,
                format_func="Game {}".format,
                default=number,
                required=True,
                key=f"class_debrief_{room.code}_{number}",
                label_visibility="collapsed",
            )
        sync_input(_NAMES, with_names)
        st.toggle("Show names", key=_NAMES, help="Here and on the projector.", on_change=_show_names, args=(secret,))
    found = debrief(room, number)
    st.markdown(f"**{plain(debrief_wording.finding(found))}**")
    show_results(found, with_names=with_names, height=380)
    st.markdown("**Who got what**")
    blocks.table(debrief_wording.pair_rows(found, with_names=with_names), most_rows=12)
    show_downloads(room)


def show_results(found: Debrief, *, with_names: bool, height: int) -> None:
    """`height` is that of the charts."""
    stakes = found.stakes
    rows = {debrief_wording.TITLES[kind]: debrief_wording.figures(stakes, it) for kind, it in found.groups.items()}
    side_by_side(debrief_wording.COLUMNS, rows)
    endings = [_ending(result, with_names) for result in found.results]
    front, gains = st.columns(2)
    with front:
        figure = deals_on_the_front(stakes.case, stakes.coordination, stakes.best, endings, height)
        blocks.chart(figure, "class_front", "How many pairs ended at each plan of the front.")
    with gains:
        figure = deals_by_gain(stakes.case, stakes.best.saving, endings, height)
        blocks.chart(figure, "class_gains", "The pairs by the manufacturer's gain and the 3PL's.")
    boxes = "A box counts the pairs at or near the point below it."
    st.caption(plain(f"{debrief_wording.secret_figures(stakes)} {boxes} {debrief_wording.caveats(found)}"))


def show_downloads(room: Room) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        stem = f"room_{room.code}"
        blocks.download("Workbook", partial(export.room_workbook, room), f"{stem}.xlsx", key="class_workbook")
        if games_over(room):
            blocks.download("CSV", partial(export.moves_csv, room), f"{stem}_moves.csv", key="class_csv")
        st.caption("Every move of the games that are over, with names. The workbook adds results and votes.")


def _show_names(secret: str) -> None:
    shown = st.session_state[_NAMES]
    actions.teach(secret, lambda room, _: rules.show_names(room, shown))


def _ending(result: PairResult, with_names: bool) -> Ending:
    game, who = result.game, " and ".join(result.names.values()) if with_names else f"Pair {result.number}"
    return Ending(
        result.kind,
        f"{who}: {debrief_wording.ending(result).lower()}",
        game.deal.plan if game.deal else game.best.benchmark,
        (result.gain(Party.MANUFACTURER), result.gain(Party.PROVIDER)),
    )
