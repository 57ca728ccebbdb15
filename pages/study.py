"""The thesis's experiment: the whole of it as shipped, or a part that the visitor reruns."""

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.study import rerun
from scheduling.dashboard.views.study.results import VIEWS, show_table
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.view_choice import chosen_view
from scheduling.files.results.exports import table_csv
from scheduling.study import tables
from scheduling.study.published import CREDIT
from scheduling.study.summary import FEWEST_FOR_AN_INTERVAL, shipped_summary, summarise

VIEW = Setting("study", str, "coordinating")
METHOD = f"""
The study makes up random cases as Fu's thesis (2014, section 4.5) describes: 5 sizes, each with 108 kinds of fleet,
timetable and promise, and 10 instances of each. They are not the thesis's own instances, and **your case plays no
part**. A rerun takes only the time limit from the sidebar.

A gain is the share by which the finish time or the transport cost falls below the benchmark, in which the manufacturer
dominates. A figure is the mean over instances, and ± is its 95% confidence interval; a mean of fewer than
{FEWEST_FOR_AN_INTERVAL} instances gets none. The published figures have sampling error too, of unstated size.

Where no delivery can keep the promise there is no benchmark. Such an instance is counted, left out of every average,
and not replaced. Nothing was tuned toward the published figures.
"""

run = rerun.current()
running = bool(run and run.running)
own = run.result if run and not running else None
summary = summarise(rerun.design_of(run), own) if run and own else shipped_summary()

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Study", anchor=False, width="content")
    st.badge("Your run" if own else "The whole study", color="violet" if own else "gray")
    proven = summary.statuses.get("optimal", 0) + summary.statuses.get("infeasible", 0)
    st.badge(
        f"{proven:,} of {summary.solved:,} proven",
        icon=":material/verified:",
        color="green" if proven == summary.solved else "yellow",
        help=plain(tables.tally(summary)),
    )
blocks.finding(tables.finding(summary))
with st.expander("Rerun a part", icon=":material/replay:"):
    rerun.show_form(running=running)
with st.container(key="progress"):
    if run:
        rerun.show_state(run)
    if own:
        st.caption("The published figures cover all settings, so a part of them can differ for that reason alone.")

show_table(summary, chosen_view("Table", VIEWS, VIEW, "study_view"))
st.caption(plain(f"{tables.tally(summary)} {CREDIT} This command makes ours:"))
st.code(summary.command, language=None, wrap_lines=True)
if figures := tables.long_rows(summary):
    blocks.download("All tables as CSV", table_csv(figures), "study_tables.csv")
blocks.how_this_works(METHOD)
