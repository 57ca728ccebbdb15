"""Today's plan: a draft that is set aside as the benchmark of the savings."""

import streamlit as st

from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import chosen_benchmark, set_benchmark
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.draft import Draft, plan_of
from scheduling.interstage.plan import Plan
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.teaching.plan_edits import fitted
from scheduling.wording import names
from scheduling.wording.broken_rules import broken_rules

_DRAFT, _IN_USE, _CHOICE = "today_draft", "today_in_use", "today_choice"


def keep(draft: Draft | None) -> None:
    st.session_state[_DRAFT], st.session_state[_IN_USE] = draft, draft is not None


def kept() -> Draft | None:
    draft: Draft | None = st.session_state.get(_DRAFT)
    return draft


def benchmark(case: InterstageCase) -> Plan | None:
    """Today's plan under the current terms, if it is chosen and can be run."""
    draft = kept()
    return plan_of(case, draft) if draft and st.session_state[_IN_USE] and not _obstacle(case, draft) else None


def show_obstacle(case: InterstageCase) -> None:
    if (draft := kept()) and st.session_state[_IN_USE] and (obstacle := _obstacle(case, draft)):
        instead = f"Savings are measured against the plan {names.when(chosen_benchmark())} instead."
        st.warning(plain(f"{obstacle} {instead}"), icon=":material/warning:")


def benchmark_choice(case: InterstageCase) -> None:
    """The usual choice, with today's plan beside the scenarios where there is one."""
    if (draft := kept()) is None or _obstacle(case, draft):
        plan_blocks.benchmark_choice()
        return
    scenarios = {names.TITLES[scenario]: scenario for scenario in BENCHMARKS}

    def changed() -> None:
        st.session_state[_IN_USE] = (title := st.session_state[_CHOICE]) == names.TODAY
        if title in scenarios:
            set_benchmark(scenarios[title])

    st.session_state[_CHOICE] = names.TODAY if st.session_state[_IN_USE] else names.TITLES[chosen_benchmark()]
    meaning = "The benchmark: what happens if the parties do not agree. Today's plan is set on Plan it yourself."
    st.selectbox("Compare with", [names.TODAY, *scenarios], key=_CHOICE, on_change=changed, help=meaning)


def _obstacle(case: InterstageCase, draft: Draft) -> str:
    if fitted(case, draft) is not draft:
        return "Today's plan was made for other orders, sizes or vehicles than this case has."
    broken = broken_rules(case, plan_of(case, draft))
    return f"Today's plan cannot be run under these terms. {broken[0].explanation}" if broken else ""
