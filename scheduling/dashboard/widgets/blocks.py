"""The blocks that the result pages of any model are made of."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import streamlit as st

from scheduling.charts.style import Figure
from scheduling.common.status import Status
from scheduling.dashboard.background import allowance
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.widgets.text import file_stem, plain, unbroken
from scheduling.wording import names, tables
from scheduling.wording.outbound.routing import SETUP_COST
from scheduling.wording.status import Proof, status_label

_BADGES: dict[Status, tuple[Literal["green", "yellow", "red"], str]] = {
    Status.OPTIMAL: ("green", "verified"),
    Status.FEASIBLE: ("yellow", "timelapse"),
    Status.INFEASIBLE: ("red", "block"),
}
_MIME_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}
_PARTY_COLOURS = {names.FINISH_TIME: "blue", SETUP_COST: "blue", names.TRANSPORT_COST: "orange"}
_ROW_HEIGHT = 35
_TOOLBAR = {"displaylogo": False, "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]]}


def badge(search: SearchHandle[Any], detail: str, about: str = "") -> None:
    if (result := search.result) is None:
        st.badge("Searching" if search.running else "Failed" if search.job.error else "Stopped", color="gray")
    else:
        proof_badge(Proof(result.status, status_label(result), detail), about)


def proof_badge(proof: Proof, about: str = "") -> None:
    """`about` names the figures that it holds for, where the title beside it does not."""
    colour, icon = _BADGES.get(proof.status, ("yellow", "hourglass_empty"))
    label = f"{about}: {proof.label[0].lower()}{proof.label[1:]}" if about else proof.label
    st.badge(label, icon=f":material/{icon}:", color=colour, help=plain(proof.detail))


def in_party_colour(label: str) -> str:
    """The label of a figure, in the colour of the party whose concern it is."""
    return f":{_PARTY_COLOURS[label]}[{label}]" if label in _PARTY_COLOURS else label


def finding(sentence: str) -> None:
    with st.container(key="finding"):
        st.text(unbroken(sentence))


def note(sentence: str) -> None:
    """Small print under figures. An empty one takes no room but keeps its place, or inputs below would lose focus."""
    slot = st.empty()
    if sentence:
        slot.caption(plain(sentence))


def section(title: str, sentence: str) -> None:
    st.subheader(title, anchor=False)
    st.markdown(plain(sentence))


def why_no_plan(search: SearchHandle[Any], remedy: Callable[[], object]) -> None:
    """The solver's reason. `remedy` draws what to do about a plan that is proven impossible."""
    if (result := search.result) is None or (search.running and not search.proven):
        return
    if result.reason:
        st.warning(plain(result.reason), icon=":material/lightbulb:")
    if result.status is Status.INFEASIBLE:
        remedy()


def download(label: str, data: bytes | Callable[[], bytes], file_name: str, **look: Any) -> None:
    """A function as `data` runs outside the session, when the button is clicked."""
    mime = _MIME_TYPES.get(file_name.rpartition(".")[2])
    data = allowance.rationed(data) if callable(data) else data
    st.download_button(label, data, file_name, mime, on_click="ignore", **{"icon": ":material/download:", **look})


def on_phone() -> bool:
    return "Mobi" in st.context.headers.get("User-Agent", "")


def chart(figure: Figure, key: str, alt: str, on_click: Callable[[], None] | None = None, *, topic: str = "") -> None:
    """A chart in the page's colours. `on_click` finds the clicked point in the session state under `key`.

    Its toolbar saves an image that is named after the case and the `topic`, or else the key.
    """
    image = {"filename": file_stem(state.page_case().name, topic or key), "scale": 2}
    config: dict[str, Any] = {**_TOOLBAR, "toImageButtonOptions": image}
    if on_phone():
        # A phone never hides the toolbar, however it is held; style.css does so in narrow windows. A swipe must scroll.
        config["displayModeBar"] = False
        figure.update_layout(dragmode=False)
        if on_click:  # Streamlit makes such a chart pan, and no toolbar would bring it back.
            figure.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
    st.plotly_chart(figure, key=key, alt=alt, config=config, on_select=on_click or "ignore", selection_mode="points")


def table(rows: Sequence[tables.Row], most_rows: int | None = None) -> None:
    """With more than `most_rows` it scrolls."""
    numbers = [title for title, value in rows[0].items() if not isinstance(value, str)]
    formats = {title: st.column_config.NumberColumn(format="localized") for title in numbers}
    height: int | Literal["auto"] = (
        _ROW_HEIGHT * (most_rows + 1) + 20 if most_rows and len(rows) > most_rows else "auto"
    )
    st.dataframe(rows, height=height, hide_index=True, column_config=formats)


def folded_tables(title: str, icon: str, rows_by_plan: Mapping[str, Sequence[tables.Row]]) -> None:
    """Several plans get a tab each."""
    with st.expander(title, icon=f":material/{icon}:"):
        places = st.tabs(list(rows_by_plan)) if len(rows_by_plan) > 1 else [st.container()]
        for place, rows in zip(places, rows_by_plan.values(), strict=True):
            with place:
                table(rows)


def how_this_works(text: str) -> None:
    with st.expander("How this works", icon=":material/school:"):
        st.markdown(text)
