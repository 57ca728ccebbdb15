"""Today's plan: a draft that is set aside as the benchmark of the savings."""

import streamlit as st

from scheduling.dashboard.editor.history import attempt
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import set_benchmark
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import benchmark_scenario
from scheduling.interstage.draft import fits, plan_of
from scheduling.interstage.loads import Draft
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.wording import names
from scheduling.wording.broken_rules import broken_rules

_CHOICE = "today_choice"


def keep(draft: Draft | None) -> None:
    """From a callback. With `None` the plan is forgotten."""

    def change(case: InterstageCase) -> InterstageCase:
        benchmark = "today" if draft else str(benchmark_scenario(case))
        return case.replace(deal=case.deal.replace(today=draft, benchmark=benchmark))

    attempt(_CHOICE, "set today's plan" if draft else "forget today's plan", change)


def show_obstacle(case: InterstageCase) -> None:
    if case.deal.benchmark == "today" and (obstacle := _obstacle(case)):
        instead = f"Savings are measured against the plan {names.when(benchmark_scenario(case))} instead."
        st.warning(plain(f"{obstacle} {instead}"), icon=":material/warning:")


def benchmark_choice(case: InterstageCase) -> None:
    """The usual choice, with today's plan beside the scenarios where there is one."""
    if _obstacle(case):
        plan_blocks.benchmark_choice()
        return
    choices = {names.TODAY: "today"} | {names.TITLES[scenario]: str(scenario) for scenario in BENCHMARKS}
    st.session_state[_CHOICE] = next(title for title, name in choices.items() if name == case.deal.benchmark)
    st.selectbox(
        "Compare with",
        list(choices),
        key=_CHOICE,
        on_change=lambda: set_benchmark(choices[st.session_state[_CHOICE]]),
        help="The benchmark: what happens if the parties do not agree. Today's plan is set on Plan it yourself.",
    )


def _obstacle(case: InterstageCase) -> str:
    if (draft := case.deal.today) is None:
        return "Today's plan has not been given; it is set on Plan it yourself."
    if not fits(case, draft):
        return "Today's plan was made for other orders, sizes or vehicles than this case has."
    broken = broken_rules(case, plan_of(case, draft))
    return f"Today's plan cannot be run under these terms. {broken[0].explanation}" if broken else ""
