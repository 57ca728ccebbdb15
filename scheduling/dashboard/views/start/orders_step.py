"""The first step: a spreadsheet of orders, and what was understood of it."""

from dataclasses import replace

import streamlit as st

from scheduling.dashboard.editor.uploads.case_intakes import case_intake
from scheduling.dashboard.editor.uploads.case_reader import CaseReader
from scheduling.dashboard.editor.uploads.reading import Source
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.start import steps
from scheduling.dashboard.views.start.reader import GuidedReader
from scheduling.dashboard.widgets import blocks
from scheduling.files.cases.samples import sample_tables
from scheduling.wording import case_in_words

_READER: CaseReader = GuidedReader()
_WANTED = (
    "One row for each order, with its time at the first plant and at the second. Pallets and due dates are optional."
)
_EXAMPLE = "Order\tMachining (min)\tFinishing (min)\tPallets\nA-1\t75\t60\t4\nA-2\t45\t90\t2"


def show() -> None:
    case, intake = current_case(), replace(case_intake(), read=_READER.read)
    with st.container():
        if steps.has_own_orders():
            blocks.finding(case_in_words.orders(case))
            steps.next_button(1)
        else:
            blocks.finding("See what you and your carrier could save by planning together. Start with your orders.")
    intake.panel()
    with st.container(border=True):
        st.markdown(_WANTED)
        intake.file_input("Upload a spreadsheet of orders", help="A workbook (xlsx, xls, ods) or a CSV, with headers.")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            intake.paste_input("Orders, copied from a spreadsheet with their headers", placeholder=_EXAMPLE)
            for table in sample_tables(case.model)[:1]:
                source = Source(table.name, table.read_bytes())
                label = "Try the sample spreadsheet"
                st.button(label, "start_sample", icon=":material/table:", on_click=intake.receive, args=(source,))
                blocks.download("Download the sample", table.read_bytes, table.name, type="tertiary")
