"""Where a case comes from and goes to: samples, the generator, uploads and the downloads."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from scheduling.common.case import MOST_ORDERS
from scheduling.dashboard.editor.field_text import value_text
from scheduling.dashboard.editor.history import CaseChange, attempt, show_refusal
from scheduling.dashboard.editor.model_editor import Factor, ModelEditor
from scheduling.dashboard.editor.uploads.case_intakes import case_intake, start_afresh
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.shell.page_settings import page_model, session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.text import file_stem
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.files.cases.case_file import case_text
from scheduling.files.cases.form import Form
from scheduling.files.cases.samples import sample_tables, samples
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.generating import generate_case

_SECTION = "sources"
_SAMPLE = "sample"
_ORDERS = WholeNumber("Orders", "case_generate_orders", 1, MOST_ORDERS)
_SEED = WholeNumber("Seed", "case_generate_seed", help="The same seed and settings always give the same case.")


def choose_source(editor: ModelEditor) -> None:
    """The ways to another case for the page."""
    upload, example = case_intake(), _example_table(editor.form)
    tables = "orders or a timetable" if editor.form.timetable else "orders"
    with st.container(border=True):
        made_here, brought = st.columns([4, 3], gap="medium")
        with made_here, st.container(horizontal=True, vertical_alignment="bottom"):
            _sample_list()
            with st.popover("Generate", icon=":material/casino:"):
                _generator(editor.factors)
            upload.paste_input(
                f"{tables.capitalize()}, copied from a spreadsheet with their headers",
                placeholder=example.replace(",", "\t"),
            )
        with brought:
            upload.file_input(
                f"Upload a case{',' if editor.form.timetable else ' or'} {tables}",
                help=f"A case file, a workbook (xlsx, xls, ods), {editor.reader.text_formats}. A table replaces "
                "only that part of the case. A table of orders looks like this, and **Download** has a template for "
                f"a whole case.\n```\n{example}\n```",
            )
    show_refusal(_SECTION)
    upload.panel()


def download_menu() -> None:
    case = page_case()
    stem, download = file_stem(case.name), partial(blocks.download, icon=None, width="stretch")
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall", width=320):
        note_beside_download("download", "The case")
        download("Case as a workbook", lambda: case_workbook(case), f"{stem}.xlsx")
        st.caption("To edit in a spreadsheet and upload again.")
        download("Case as a case file", lambda: case_text(case).encode(), f"{stem}.json")
        st.caption("To upload later, or to give to `interstage solve`.")
        download("Template", lambda: template_workbook(case.model), f"{case.model}_template.xlsx")
        st.caption("A workbook to fill in with your own orders and terms.")
        for table in sample_tables(case.model):
            download("Sample spreadsheet", table.read_bytes, table.name)
            st.caption("A made-up list of orders as a planner keeps it, to try an upload with.")


def _example_table(form: Form) -> str:
    """Two orders as CSV."""
    case = form.model.example
    records = form.rows(case, form.orders)[:2]
    fields = form.orders.in_use(records)
    rows = [[value_text(case, field, getattr(record, field.name)) for field in fields] for record in records]
    return "\n".join(",".join(row) for row in [[field.title for field in fields], *rows])


def _open(action: str, change: CaseChange) -> None:
    if attempt(_SECTION, action, change):
        start_afresh()


def _sample_list() -> None:
    cases, key = samples(page_model()), session_key(_SAMPLE)
    shown = next((stem for stem, case in cases.items() if case == page_case()), None)
    sync_input(key, shown)
    st.selectbox(
        "Open a sample",
        list(cases),
        index=0 if shown else None,  # With None the list gets a button that clears it.
        format_func=lambda stem: f"{cases[stem].name} ({len(cases[stem].orders)} orders)",
        placeholder="Choose a sample",
        key=key,
        on_change=_open_sample,
        args=(key,),
    )


def _open_sample(key: str) -> None:
    if sample := samples(page_model()).get(st.session_state[key]):
        _open(f"open “{sample.name}”", lambda _: sample)


def _generator(factors: Mapping[str, Factor]) -> None:
    with st.form("case_generator", border=False, width=440):
        size, seed = st.columns(2)
        with size:
            _ORDERS.ask(20)
        with seed:
            _SEED.ask(1)
        for index, (name, (label, choices)) in enumerate(factors.items()):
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
            "Generate a case", type="primary", key="case_generate", on_click=_generate, args=(factors,)
        )


def _generate(factors: Mapping[str, Factor]) -> None:
    orders, seed = _ORDERS.answer(), _SEED.answer()
    chosen = {name: st.session_state[f"case_generate_{name}"] for name in factors}
    if orders is not None and seed is not None:
        _open("generate a case", lambda case: generate_case(orders, seed, **chosen, model=case.model))
