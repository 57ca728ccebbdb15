"""The Share menu of every page: a link, and files that are built when they are asked for."""

from collections.abc import Callable

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.shell import address, state
from scheduling.dashboard.shell.share.page_results import page_results
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.cases.case_file import case_text
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.results.exports import comparison_csv, result_csv, result_json, results_json


def show_share_menu(path: str) -> None:
    """For the page at `path`."""
    with st.popover("Share", icon=":material/share:"), st.container(key="share_menu", gap="xsmall", width=400):
        note_beside_download("share", "The link and the files")
        _link(path)
        st.markdown("**Files**")
        _files(state.page_case(), path)
        st.caption(
            f"A file waits up to {searches.PATIENCE_SECONDS} s for running searches, then takes the best found so far. "
            "It says of each result whether it is proven."
        )


def _files(case: Case, path: str) -> None:
    results = page_results(case, path)
    every, main = results.scenarios, results.main

    def offer(label: str, topic: str, extension: str, build: Callable[[], bytes]) -> None:
        key = f"share_{label.lower().replace(' ', '_')}"
        blocks.download(label, build, f"{file_stem(case.name, topic)}.{extension}", key=key)

    def one_answer(scenario: str) -> bytes:
        (result,), deal = results.with_deal([scenario])
        return result_json(case, result, deal)

    with st.container(horizontal=True, gap="xsmall"):
        results.offer_own_files()
        offer("Workbook", "results", "xlsx", lambda: case_workbook(case, *results.with_deal(every)))
        offer("Case file", "", "json", lambda: case_text(case).encode())
    st.caption(results.files_note)
    st.markdown(f"**{results.heading}**")
    with st.container(horizontal=True, gap="xsmall"):
        if main:
            offer("CSV", main, "csv", lambda: result_csv(case, *results.collect([main])))
            offer("JSON", main, "json", lambda: one_answer(main))
        else:
            offer("CSV", "comparison", "csv", lambda: comparison_csv(case, results.collect(every)))
            offer("JSON", "results", "json", lambda: results_json(case, *results.with_deal(every)))


def _link(path: str) -> None:
    st.markdown("**Link to this page**")
    if (link := address.page_link(path)) is None:
        st.info("This case is too large for a link. Send the workbook or the case file instead.")
        return
    st.code(link, language=None)
    note = "The link itself holds the case, so whoever has it can read the case. Sharing saves nothing on the server."
    if address.is_local():
        note += " This address is your own computer: others need Interstage running on theirs."
    st.caption(note)
