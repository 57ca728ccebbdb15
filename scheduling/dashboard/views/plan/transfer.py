"""A plan's ways in and out of the page: as a table, and as the benchmark of the savings."""

import streamlit as st

from scheduling.dashboard.editor.uploads.intake import Intake
from scheduling.dashboard.editor.uploads.reading import Reading, UploadRequest
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.plan import drafts, today
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem, plain
from scheduling.files.results.exports import table_csv
from scheduling.files.results.interstage.tables import order_rows
from scheduling.files.tables.plans import read_plan
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.interstage.draft import plan_of
from scheduling.interstage.loads import Draft
from scheduling.interstage.plan import Plan
from scheduling.paths import app_root
from scheduling.wording import findings, own_plan
from scheduling.wording.broken_rules import broken_rules


def _read(request: UploadRequest[Draft]) -> Reading[Draft]:
    case = current_case()
    imported = read_plan(request.source.content, request.choices, case)
    plan = plan_of(case, imported.draft)
    cautions = [f"It cannot be run as it is. {breach.explanation}" for breach in broken_rules(case, plan)[:1]]
    headline = f"It is now the plan on this page, with {findings.trip_mix(plan)}."
    return Reading(imported.draft, headline, (imported.understood,), tuple(cautions))


_UPLOAD = Intake(
    "own_plan_upload",
    _read,
    current=lambda: drafts.current().draft,
    adopt=lambda _, draft: drafts.current().change(draft),
    take_back=lambda: drafts.current().undo(),
)


def section(case: InterstageCase, draft: Draft, plan: Plan, *, can_be_run: bool) -> None:
    st.subheader("Today's plan", anchor=False)
    _UPLOAD.file_input(
        "Upload the plan that you run today: a row for each order, with its vehicle and departure",
        help="A workbook or a CSV file with the columns order, vehicle (regular or express), departure and, if you "
        "like, trip. The rows are in the sequence of production. Download this plan for a table to start from.",
    )
    _UPLOAD.panel()
    in_use = todays_plan(case)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Use this plan as the benchmark",
            icon=":material/flag:",
            type="primary",
            key="own_plan_keep",
            disabled=not can_be_run or in_use == plan,
            help="Share the savings and the brief then compare with it." if can_be_run else "Mend its rules first.",
            on_click=today.keep,
            args=(draft,),
        )
        _UPLOAD.paste_input("Cells copied from a spreadsheet", placeholder="order\tvehicle\tdeparture")
        blocks.download(
            "Download this plan", lambda: table_csv(order_rows(case, plan)), f"{file_stem(case.name, 'plan')}.csv"
        )
    note_beside_download("own_plan", "The plan's file")
    today.show_obstacle(case)
    if in_use:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(f"The benchmark is today's plan, which {own_plan.figures(case, in_use)}."))
            st.page_link(app_root() / "pages/savings.py", label="Share the savings", icon=":material/payments:")
    if case.deal.today:
        st.button("Forget today's plan", type="tertiary", key="own_plan_forget", on_click=today.keep, args=(None,))
