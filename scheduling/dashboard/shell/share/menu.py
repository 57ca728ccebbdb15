"""The Share menu of every page: a link, and files that are built when they are asked for."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.shell import address, state
from scheduling.dashboard.views.interstage import deal_terms, front_picks
from scheduling.dashboard.views.interstage.brief_button import PATIENCE_SECONDS, brief_download
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.outbound import solves
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.cases.case_file import case_text
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.results.exports import comparison_csv, result_csv, result_json, results_json
from scheduling.files.results.interstage.tables import deal_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.solving import scenarios_of

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}


def show_sharing(place: AbstractContextManager[object], path: str) -> None:
    """Draw the menu for the page at `path`, and bring the address bar up to date."""
    case = state.page_case()
    with place:
        with st.popover("Share", icon=":material/share:"), st.container(key="share_menu", gap="xsmall", width=400):
            note_beside_download("share", "The link and the files")
            _link(path)
            st.markdown("**Files**")
            if isinstance(case, InterstageCase):
                _interstage_files(case, path)
            else:
                _outbound_files(case)
            st.caption(
                f"A file waits up to {PATIENCE_SECONDS} s for running searches, then takes the best found so far. "
                "It says of each result whether it is proven."
            )
        address.keep_case(path)


def _interstage_files(case: InterstageCase, path: str) -> None:
    asker, benchmark = searches.this_session(), state.benchmark()
    scenario = next((scenario for scenario in Scenario if scenario == path), None)
    method = chosen_method(case) if scenario is Scenario.COORDINATE else "auto"
    power = deal_terms.power()
    results = partial(_results, asker, benchmark, method)

    def with_deal(*scenarios: Scenario) -> tuple[list[Outcome | Coordination], Sharing | None]:
        if Scenario.COORDINATE not in scenarios:
            return results(*scenarios), None
        before, *found = results(benchmark, *scenarios)
        return found, deal_of(case, found, before, power) if isinstance(before, Outcome) else None

    def one_answer(scenario: Scenario) -> bytes:
        (result,), sharing = with_deal(scenario)
        return result_json(case, result, sharing)

    with st.container(horizontal=True, gap="xsmall"):
        brief_download("share_brief", "Brief")
        _download("Workbook", "xlsx", "results", lambda: case_workbook(case, *with_deal(*Scenario)))
        _download("Case file", "json", "", lambda: case_text(case).encode())
    st.caption(
        "The brief is the deal, ready to print. The workbook holds the case and all four results; "
        "it and the case file open again on the Case page."
    )
    st.markdown("**This page's result**" if scenario else "**All four results**")
    with st.container(horizontal=True, gap="xsmall"):
        if scenario:
            _download("CSV", "csv", scenario, lambda: result_csv(case, *results(scenario)))
            _download("JSON", "json", scenario, lambda: one_answer(scenario))
        else:
            _download("CSV", "csv", "comparison", lambda: comparison_csv(case, results(*Scenario)))
            _download("JSON", "json", "results", lambda: results_json(case, *with_deal(*Scenario)))


def _outbound_files(case: Case) -> None:
    """With more than one scenario, CSV and JSON are of the last, which is the page's main result."""
    scenarios = scenarios_of(case)
    main, results = scenarios[-1], partial(solves.collect, searches.this_session(case), seconds=PATIENCE_SECONDS)
    with st.container(horizontal=True, gap="xsmall"):
        _download("Workbook", "xlsx", "results", lambda: case_workbook(case, results(scenarios)))
        _download("Case file", "json", "", lambda: case_text(case).encode())
    st.caption("The workbook holds the case and its results; it and the case file open again under Data.")
    st.markdown("**This page's result**")
    with st.container(horizontal=True, gap="xsmall"):
        _download("CSV", "csv", main, lambda: result_csv(case, results((main,))[0]))
        _download("JSON", "json", main, lambda: result_json(case, results((main,))[0]))


def _link(path: str) -> None:
    st.markdown("**Link to this page**")
    if (link := address.page_link(path)) is None:
        st.info("This case is too large for a link. Send the workbook or the case file instead.")
        return
    st.code(link, language=None)
    note = "The link itself holds the case, so whoever has it can read the case. Nothing is stored."
    if address.is_local():
        note += " This address is your own computer: others need Interstage running on theirs."
    st.caption(note)


def _download(label: str, extension: str, topic: str, build: Callable[[], bytes]) -> None:
    st.download_button(
        label,
        build,
        file_name=f"{file_stem(state.page_case().name, topic)}.{extension}",
        mime=_TYPES[extension],
        icon=":material/download:",
        on_click="ignore",
        key=f"share_{label.lower().replace(' ', '_')}",
    )


def _results(
    asker: searches.Asker, benchmark: Scenario, method: Method, *scenarios: Scenario
) -> list[Outcome | Coordination]:
    """The results as the pages show them. This runs outside the session, when a button is clicked."""
    needed = dict.fromkeys([*scenarios, benchmark] if Scenario.COORDINATE in scenarios else scenarios)
    found = searches.collect(asker, list(needed), method, PATIENCE_SECONDS)
    together, baseline = found.get(Scenario.COORDINATE), found.get(benchmark)
    if isinstance(together, Coordination) and isinstance(baseline, Outcome):
        found[Scenario.COORDINATE] = front_picks.against(together, baseline) or together
    return [found[scenario] for scenario in scenarios]
