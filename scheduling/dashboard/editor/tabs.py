"""The data at the foot of an outbound page: where a case comes from, its tables, its terms and its names."""

from functools import partial

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.fields import Matrix, Rows
from scheduling.dashboard.editor import history, names_tab, sources
from scheduling.dashboard.editor import tables as inputs
from scheduling.dashboard.editor.grid import edit_table, show_table_problems
from scheduling.dashboard.editor.models import routing
from scheduling.dashboard.editor.uploads.case_reader import read_anything
from scheduling.dashboard.editor.uploads.intake import Intake
from scheduling.dashboard.editor.waiting_notice import editor_tabs
from scheduling.dashboard.shell.state import case_of, page_case
from scheduling.dashboard.widgets import typed, waiting
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.form import Form, form_of
from scheduling.outbound.routing.case import RoutingCase


def edit_data() -> None:
    case = page_case()
    layout = form_of(case.model)
    upload = Intake(f"{case.model}_upload", read_anything, partial(case_of, case.model), _adopt, history.take_back)
    # The key keeps the inputs in place while what stands above them comes and goes.
    with st.container(key="data"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.header("Data", anchor="data")
            history.undo_buttons(on_step=upload.close)
            sources.download_menu()
        if case.description:
            st.caption(plain(case.description))
        sources.choose_source(upload, _offer(layout), waiting.discard_all)
        parts: list[Rows | Matrix] = [*layout.tables, *layout.matrices]
        titles = [*(part.title for part in parts), "Terms", "Names and units"]
        if isinstance(case, RoutingCase):
            routing.show_filled_in(case)
        *tables, terms, names = editor_tabs(titles, f"{case.model}_tab")
        for place, table in zip(tables, parts, strict=True):
            with place:
                if isinstance(table, Rows):
                    _edit_table(case, table)
                elif isinstance(case, RoutingCase):
                    routing.edit_matrix(case, table)
        with terms, st.container(width=360):
            inputs.edit_terms("terms")
        with names:
            names_tab.edit_names(case.model)


def _edit_table(case: Case, table: Rows) -> None:
    access = routing.access_to(table) if isinstance(case, RoutingCase) else None
    edit_table(table.name, waiting.Home(case.model, table.title), inputs.columns(case, table), access)
    show_table_problems(table.name)
    st.caption(
        f"{table.help} Double-click a cell to change it, or paste cells from a spreadsheet. A time can be a number or "
        f"a duration such as 1:30 or 90 min. Add {table.noun}s in the last row. To remove one, tick it at the left "
        "edge and press Delete."
    )


def _adopt(action: str, case: Case) -> None:
    history.adopt(action, case)
    waiting.discard_overtaken()


def _offer(layout: Form) -> sources.Offer:
    table = layout.tables[0]
    rows = [[field.name for field in table.fields]]
    for record in layout.rows(layout.model.example, table)[:2]:
        values = [getattr(record, field.name) for field in table.fields]
        rows.append([value if isinstance(value, str) else typed.shown(value) for value in values])
    return sources.Offer(
        " or ".join(f"{table.noun}s" for table in layout.tables[: 1 if layout.matrices else None]),
        "A case file, a workbook (xlsx, xls, ods) or a CSV. A table replaces only that part of the case.",
        "\n".join(",".join(row) for row in rows),
    )
