"""Where a case comes from and goes to: samples, the generator, uploads and the download."""

import re
from pathlib import PurePath
from typing import Any

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.records import LONGEST_NAME
from scheduling.dashboard.case_editor.changes import Change, attempt, show_refusal
from scheduling.dashboard.case_editor.tables import discard_drafts
from scheduling.dashboard.case_editor.vehicles import forget_withdrawn_modes
from scheduling.dashboard.following import follow
from scheduling.dashboard.state import current_case
from scheduling.dashboard.text import plain
from scheduling.files.case_file import case_text, parse_case
from scheduling.files.orders_csv import parse_orders
from scheduling.files.samples import samples
from scheduling.interstage.case import MOST_ORDERS, InterstageCase
from scheduling.study import generator

_SECTION = "sources"
_SAMPLE = "case_sample"
_UPLOADS = "case_uploads"
_UPLOADED = "case_uploaded"
_FACTORS: dict[str, tuple[str, dict[Any, str]]] = {
    "regular_capacity": ("Orders on a regular vehicle", {size: str(size) for size in generator.REGULAR_CAPACITIES}),
    "vehicles_per_departure": (
        "Vehicles per departure",
        {count: str(count) for count in generator.VEHICLES_PER_DEPARTURE},
    ),
    "express_size": (
        "Express vehicle",
        dict(zip(generator.EXPRESS_SIZES, ["Half the size", "Same size"], strict=True)),
    ),
    "express_markup": (
        "Price of an express place",
        dict(zip(generator.EXPRESS_MARKUPS, ["Same as regular", "Double"], strict=True)),
    ),
    "promise": ("Delivery promise", {promise: promise.capitalize() for promise in generator.PROMISES}),
}


def choose_source() -> None:
    with st.container(border=True):
        made_here, brought = st.columns([6, 5], gap="medium")
        with made_here, st.container(horizontal=True, vertical_alignment="bottom"):
            _sample_list()
            with st.popover("Generate", icon=":material/casino:"):
                _generator()
        with brought:
            _uploader()
    show_refusal(_SECTION)
    slot = st.empty()
    if news := st.session_state.pop(_UPLOADED, None):
        slot.success(news, icon=":material/check_circle:")


def download_button() -> None:
    case = current_case()
    stem = "_".join(re.findall(r"\w+", case.name.lower()))[:60] or "case"
    st.download_button(
        "Download case",
        case_text(case),
        file_name=f"{stem}.json",
        mime="application/json",
        icon=":material/download:",
        help="The whole case in one file, to upload later or to give to `interstage solve`.",
        on_click="ignore",
        key="case_download",
    )


def _open(action: str, change: Change) -> bool:
    if opened := attempt(_SECTION, action, change):
        discard_drafts()
        forget_withdrawn_modes()
    return opened


def _sample_list() -> None:
    cases = samples()
    shown = next((stem for stem, case in cases.items() if case == current_case()), None)
    follow(_SAMPLE, shown)
    st.selectbox(
        "Open a sample",
        list(cases),
        index=0 if shown else None,  # With None the list gets a button that clears it.
        format_func=lambda stem: f"{cases[stem].name} ({len(cases[stem].orders)} orders)",
        placeholder="Choose a sample",
        key=_SAMPLE,
        on_change=_open_sample,
    )


def _open_sample() -> None:
    if sample := samples().get(st.session_state[_SAMPLE]):
        _open(f"open “{sample.name}”", lambda _: sample)


def _generator() -> None:
    with st.form("case_generator", border=False, width=440):
        size, seed = st.columns(2)
        size.number_input("Orders", 1, MOST_ORDERS, 20, key="case_generate_orders", persist_state="session")
        seed.number_input(
            "Seed",
            min_value=0,
            value=1,
            help="The same seed and settings always give the same case.",
            key="case_generate_seed",
            persist_state="session",
        )
        for index, (name, (label, choices)) in enumerate(_FACTORS.items()):
            if index % 2 == 0:
                pair = st.columns(2)
            pair[index % 2].selectbox(
                label,
                list(choices),
                index=None,
                format_func=choices.__getitem__,
                placeholder="Random",
                key=f"case_generate_{name}",
                persist_state="session",
            )
        st.form_submit_button("Generate a case", type="primary", key="case_generate", on_click=_generate)


def _generate() -> None:
    settings = {name: st.session_state[f"case_generate_{name}"] for name in ("orders", "seed", *_FACTORS)}
    _open("generate a case", lambda _: generator.generate_case(**settings))


def _uploader() -> None:
    # A new key empties the uploader, so that a corrected file can be dropped on it straight away.
    key = f"case_upload_{st.session_state.get(_UPLOADS, 0)}"
    st.file_uploader(
        "Upload a case file, or a CSV of orders",
        type=["json", "csv", "tsv", "txt"],
        help="A CSV replaces the orders and keeps the vehicles. It holds each order's id and its time at each plant:"
        "\n```\norder,m1,m2\nA-101,4,2.5\nA-102,3,6\n```",
        key=key,
        on_change=_upload,
        args=(key,),
    )


def _upload(key: str) -> None:
    if (file := st.session_state[key]) is None:
        return
    st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
    path = PurePath(file.name)
    whole_case = path.suffix.lower() == ".json"

    def read(case: InterstageCase) -> InterstageCase:
        try:
            if whole_case:
                return parse_case(file.getvalue())
            # The old name and description were about the old orders.
            return case.replace(orders=parse_orders(file.getvalue()), name=path.stem[:LONGEST_NAME], description="")
        except InvalidInputError as error:
            raise error.within(file.name) from None

    if _open(f"upload {file.name}", read):
        st.session_state[_UPLOADED] = (
            f"Opened {plain(file.name)}."
            if whole_case
            else f"Read the orders in {plain(file.name)}. The vehicles, promise and units are as before: "
            "check that they suit these orders."
        )
