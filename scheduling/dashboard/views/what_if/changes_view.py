"""What would help most: single changes, each of which can be applied to the case."""

import streamlit as st

from scheduling.charts import changes_chart
from scheduling.common.numbers import Number
from scheduling.dashboard.editor import history
from scheduling.dashboard.views.interstage import deal_terms, plan_blocks
from scheduling.dashboard.views.interstage.current import chosen_benchmark, current_case
from scheduling.dashboard.views.what_if import parts, running
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.what_if.changes import Change, single_changes
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording.what_if import findings, method, tables, terms

_TOPIC = "what-would-help"
_APPLIED = "what_if_applied"


def show(case: InterstageCase) -> None:
    run = running.ask_for_trials(single_changes, benchmark=chosen_benchmark())
    found = run.result
    ranked = found.ranked(time_value_of(case)) if found else []
    planned = found.planned - 1 if found else None  # One trial has today's terms.

    parts.finding(run, findings.changes_finding(case, ranked, complete=len(ranked) == planned) if found else None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parts.worth_of_time()
        plan_blocks.benchmark_choice()
    deal_terms.show_time_value_refusal()
    _show_applied(case)
    running.show_state(run, solved=len(ranked), planned=planned, noun="changes", trials=found.trials if found else ())
    with st.container(gap="xsmall"):
        for rank, change in enumerate(filter(findings.helps, ranked), 1):
            _row(case, change, f"{rank}\\. ")
        if others := [change for change in ranked if not findings.helps(change)]:
            with st.expander(f"Changes that show no saving ({len(others)})", key="what_if_others"):
                for change in others:
                    _row(case, change, "")
    if moving := [change for change in ranked if change.saving or change.saving_without_deal]:
        alt = "What each single change saves, with a deal and without one."
        blocks.chart(changes_chart(case, moving), "changes_chart", alt, topic=_TOPIC)
    parts.details(case, tables.changes_table(case, ranked), _TOPIC, method.CHANGES)


def _row(case: InterstageCase, change: Change, rank: str) -> None:
    def effect(saving: Number | None) -> str:
        colour = "gray" if not saving else "green" if saving > 0 else "red"
        return f":{colour}[{plain(findings.effect(case, saving, proven=change.is_proven))}]"

    title = terms.change(case, change.term, change.value)
    note = terms.consequence(case, change.term, change.value)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            f"**{rank}{plain(title)}**  \n"
            f"With a deal: {effect(change.saving)} · without: {effect(change.saving_without_deal)}"
            + (f"  \n:small[:gray[{plain(note)}]]" if note else ""),
            width="stretch",
        )
        key = f"apply_{change.term}_{change.value}"
        st.button(
            "Apply", key=key, help=f"Change the case: {plain(title)}", on_click=_apply, args=(case, change, title)
        )


def _apply(shown: InterstageCase, change: Change, title: str) -> None:
    if current_case() != shown:  # The second click of a double click would shift the timetable twice.
        return
    if history.attempt(_APPLIED, title, lambda case: TERMS[change.term].apply(case, change.value)):
        st.session_state[_APPLIED] = title, current_case()


def _show_applied(case: InterstageCase) -> None:
    """The last change with its Undo, until the case changes in another way."""
    history.show_refusal(_APPLIED)
    title, result = st.session_state.get(_APPLIED, ("", None))
    slot = st.empty()
    if result == case:
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":green[:material/check_circle:] Applied to the case: {plain(title)}.", width="content")
            st.button("Undo", "what_if_undo", icon=":material/undo:", on_click=_undo)


def _undo() -> None:
    if st.session_state.pop(_APPLIED, None):
        history.undo()
