"""The Share menu of every page: a link, and files that are built when they are asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduling.dashboard import address, bargaining, deal_terms, searches, state
from scheduling.dashboard.brief_button import PATIENCE_SECONDS, brief_button
from scheduling.dashboard.method_choice import chosen_method
from scheduling.dashboard.text import file_stem
from scheduling.files.case_file import case_text
from scheduling.files.exports import case_workbook, comparison_csv, result_csv, result_json, results_json
from scheduling.files.result_tables import deal_of
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.sharing import Sharing

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}


def show_sharing(place: DeltaGenerator, path: str) -> None:
    """Draw the menu for the page at `path`, and bring the address bar up to date."""
    with place:
        _menu(path)
        address.keep_case(path)


def _menu(path: str) -> None:
    case, asker, benchmark = state.current_case(), searches.this_session(), state.benchmark()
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

    with st.popover("Share", icon=":material/share:"), st.container(key="share_menu", gap="xsmall", width=400):
        _link(path)
        st.markdown("**Files**")
        with st.container(horizontal=True, gap="xsmall"):
            brief_button("share_brief", "Brief")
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
        st.caption(
            f"A file waits up to {PATIENCE_SECONDS} s for running searches, then takes the best found so far. "
            "It says of each result whether it is proven."
        )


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
        file_name=f"{file_stem(state.current_case().name, topic)}.{extension}",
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
        found[Scenario.COORDINATE] = bargaining.against(together, baseline) or together
    return [found[scenario] for scenario in scenarios]
