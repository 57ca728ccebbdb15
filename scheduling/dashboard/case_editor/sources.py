"""Where a case comes from and goes to: samples, the generator, uploads and the downloads."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from scheduling.common.case import MOST_ORDERS
from scheduling.dashboard.case_editor.changes import Change, attempt, show_refusal
from scheduling.dashboard.case_editor.intakes import UPLOAD, start_afresh
from scheduling.dashboard.following import follow
from scheduling.dashboard.state import current_case
from scheduling.dashboard.text import file_stem
from scheduling.files.case_file import case_text
from scheduling.files.exports import case_workbook, template_workbook
from scheduling.files.samples import samples
from scheduling.study import generator

_SECTION = "sources"
_SAMPLE = "case_sample"
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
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
        made_here, brought = st.columns([4, 3], gap="medium")
        with made_here, st.container(horizontal=True, vertical_alignment="bottom"):
            _sample_list()
            with st.popover("Generate", icon=":material/casino:"):
                _generator()
            UPLOAD.paste_input(
                "Orders or a timetable, copied from a spreadsheet with their headers",
                placeholder="order\tm1\tm2\nA-101\t4\t2.5\nA-102\t3\t1:30",
            )
        with brought:
            UPLOAD.file_input(
                "Upload a case, orders or a timetable",
                help="A case file, a workbook (xlsx, xls, ods), a CSV or a flow-shop benchmark file. Orders or a "
                "timetable replace only that part of the case. A table of orders looks like this, and **Download** "
                "has a template for a whole case.\n```\norder,m1,m2\nA-101,4,2.5\nA-102,3,6\n```",
            )
    show_refusal(_SECTION)
    UPLOAD.panel()


def download_menu() -> None:
    case = current_case()
    stem = file_stem(case.name)
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall", width=320):
        _download("Case as a workbook", f"{stem}.xlsx", lambda: case_workbook(case))
        st.caption("To edit in a spreadsheet and upload again.")
        _download("Case as a case file", f"{stem}.json", lambda: case_text(case).encode())
        st.caption("To upload later, or to give to `interstage solve`.")
        _download("Template", "interstage_template.xlsx", template_workbook)
        st.caption("A workbook to fill in with your own orders, timetable and terms.")


def _download(label: str, file_name: str, build: Callable[[], bytes]) -> None:
    mime = _WORKBOOK if file_name.endswith(".xlsx") else "application/json"
    st.download_button(label, build, file_name, mime, on_click="ignore", width="stretch")


def _open(action: str, change: Change) -> None:
    if attempt(_SECTION, action, change):
        UPLOAD.close()
        start_afresh()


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
