"""Where a case comes from and goes to: samples, the generator, uploads and the downloads."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from scheduling.common.case import MOST_ORDERS
from scheduling.dashboard.editor.history import Change, attempt, show_refusal
from scheduling.dashboard.editor.uploads.intake import Intake
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.shell.page_settings import page_model, session_key
from scheduling.dashboard.shell.state import order_count, page_case
from scheduling.dashboard.widgets.input_sync import follow
from scheduling.dashboard.widgets.text import file_stem
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.files.cases.case_file import case_text
from scheduling.files.cases.samples import samples
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.generating import generate_case
from scheduling.interstage import generator

_Open = Callable[[str, Change], None]

_SECTION = "sources"
_SAMPLE = "case_sample"
_ORDERS = WholeNumber("Orders", "case_generate_orders", 1, MOST_ORDERS)
_SEED = WholeNumber("Seed", "case_generate_seed", help="The same seed and settings always give the same case.")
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


class Offer(NamedTuple):
    """What a page says of its uploads. `example` is a table of orders as CSV, and `factors` are the generator's."""

    tables: str
    formats: str
    example: str
    factors: Mapping[str, tuple[str, dict[Any, str]]] = {}


INTERSTAGE_OFFER = Offer(
    "orders or a timetable",
    "A case file, a workbook (xlsx, xls, ods), a CSV or a flow-shop benchmark file. Orders or a timetable replace "
    "only that part of the case.",
    "order,m1,m2\nA-101,4,2.5\nA-102,3,1:30",
    _FACTORS,
)


def choose_source(upload: Intake[Any], offer: Offer, start_afresh: Callable[[], None]) -> None:
    """The ways to another case for the page. `start_afresh` forgets what belonged to the one that is replaced."""

    def open_case(action: str, change: Change) -> None:
        if attempt(_SECTION, action, change):
            upload.close()
            start_afresh()

    with st.container(border=True):
        made_here, brought = st.columns([4, 3], gap="medium")
        with made_here, st.container(horizontal=True, vertical_alignment="bottom"):
            _sample_list(open_case)
            with st.popover("Generate", icon=":material/casino:"):
                _generator(offer, open_case)
            upload.paste_input(
                f"{offer.tables.capitalize()}, copied from a spreadsheet with their headers",
                placeholder=offer.example.replace(",", "\t"),
            )
        with brought:
            upload.file_input(
                f"Upload a case{',' if ' or ' in offer.tables else ' or'} {offer.tables}",
                help=f"{offer.formats} A table of orders looks like this, and **Download** has a template for a whole "
                f"case.\n```\n{offer.example}\n```",
            )
    show_refusal(_SECTION)
    upload.panel()


def download_menu() -> None:
    case = page_case()
    stem = file_stem(case.name)
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall", width=320):
        note_beside_download("download", "The case")
        _download("Case as a workbook", f"{stem}.xlsx", lambda: case_workbook(case))
        st.caption("To edit in a spreadsheet and upload again.")
        _download("Case as a case file", f"{stem}.json", lambda: case_text(case).encode())
        st.caption("To upload later, or to give to `interstage solve`.")
        _download("Template", f"{case.model}_template.xlsx", lambda: template_workbook(case.model))
        st.caption("A workbook to fill in with your own orders and terms.")


def _download(label: str, file_name: str, build: Callable[[], bytes]) -> None:
    mime = _WORKBOOK if file_name.endswith(".xlsx") else "application/json"
    st.download_button(label, build, file_name, mime, on_click="ignore", width="stretch")


def _sample_list(open_case: _Open) -> None:
    cases, key = samples(page_model()), session_key(_SAMPLE)
    shown = next((stem for stem, case in cases.items() if case == page_case()), None)
    follow(key, shown)
    st.selectbox(
        "Open a sample",
        list(cases),
        index=0 if shown else None,  # With None the list gets a button that clears it.
        format_func=lambda stem: f"{cases[stem].name} ({order_count(cases[stem])} orders)",
        placeholder="Choose a sample",
        key=key,
        on_change=_open_sample,
        args=(key, open_case),
    )


def _open_sample(key: str, open_case: _Open) -> None:
    if sample := samples(page_model()).get(st.session_state[key]):
        open_case(f"open “{sample.name}”", lambda _: sample)


def _generator(offer: Offer, open_case: _Open) -> None:
    with st.form("case_generator", border=False, width=440):
        size, seed = st.columns(2)
        with size:
            _ORDERS.ask(20)
        with seed:
            _SEED.ask(1)
        for index, (name, (label, choices)) in enumerate(offer.factors.items()):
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
        st.form_submit_button(
            "Generate a case", type="primary", key="case_generate", on_click=_generate, args=(offer, open_case)
        )


def _generate(offer: Offer, open_case: _Open) -> None:
    orders, seed = _ORDERS.answer(), _SEED.answer()
    factors = {name: st.session_state[f"case_generate_{name}"] for name in offer.factors}
    if orders is not None and seed is not None:
        open_case("generate a case", lambda case: generate_case(orders, seed, **factors, model=case.model))
