"""The two steps of a lesson: predict, then see the answer."""

from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.dashboard.views.lessons.picker import LESSON, predictions
from scheduling.dashboard.widgets import blocks, typed
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.teaching.lessons import LESSONS
from scheduling.teaching.lessons.lesson import Worked, options
from scheduling.teaching.lessons.prediction import Prediction, choice_verdict, estimate_verdict
from scheduling.wording import units

_READING_WIDTH = 760


def show_lesson(number: int, case: InterstageCase, worked: Worked) -> None:
    lesson, made = LESSONS[number], predictions().get(number)
    text = lesson.text(case, worked, plain)
    offered = options(text["Options"])
    if made and made.option not in offered:  # A longer search has changed the plans to choose from.
        del predictions()[number]
        made = None
    with st.container(width=_READING_WIDTH):
        st.markdown(text["Situation"])
        if worked.table:
            with st.expander("The orders and their times", icon=":material/list:"):
                blocks.table(worked.table)
        if not worked.proven:
            st.warning(
                "The search ended without a proof. The figures are those of the best plans found, and better ones "
                "may exist. A longer time limit in the sidebar may settle it.",
                icon=":material/timelapse:",
            )
        if made is None:
            _ask(number, case, worked, text)
            return
        text = lesson.text(case, worked, plain, offered.index(made.option))
        _compare(case, worked, text, made)
    _show_charts(case, worked)
    with st.container(width=_READING_WIDTH):
        st.subheader("Why", anchor=False)
        st.markdown(text["Why"])
        with st.container(border=True):
            st.markdown(f"**Remember.** {text['Remember']}\n\n**Think further.** {text['Think further']}")
        _show_way_on(number)


def _ask(number: int, case: InterstageCase, worked: Worked, text: dict[str, str]) -> None:
    is_time, parse = worked.estimate.kind == "time", typed.PARSERS[worked.estimate.kind]
    with st.form(f"lesson_{number}"):
        st.markdown("**Predict first.** A wrong guess teaches as much as a right one.")
        option = st.radio(text["Choose"], options(text["Options"]), index=None)
        hint = units.with_unit("Your estimate", case.time_unit if is_time else case.currency)
        key = f"lesson_{number}_guess"
        guess = st.text_input(text["Estimate"], placeholder=hint, autocomplete="off", key=key, persist_state="session")
        is_submitted = st.form_submit_button("Show the answer", type="primary")
        try:
            figure = typed.read("", guess, partial(parse, case)) if guess.strip() else None
        except InvalidInputError as error:
            st.error(plain(f"Your estimate could not be read: {error.problems[0].cause}."))
            return
        if not is_submitted:
            return
        if option is None or figure is None:
            st.error("Choose an option and type an estimate first. A rough guess will do.")
            return
    del st.session_state[key]
    predictions()[number] = Prediction(option, figure)
    st.rerun()


def _compare(case: InterstageCase, worked: Worked, text: dict[str, str], made: Prediction) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("The answer", anchor=False, width="content")
        st.badge("Proven" if worked.proven else "Not proven best", color="green" if worked.proven else "yellow")
    choice = options(text["Options"]).index(made.option)
    chosen = f"**{choice_verdict(worked, choice)}** You chose “{made.option}”. {text['Feedback']}"
    word, comparison = estimate_verdict(case, worked, made.guess)
    show_verdict(text["Choose"], chosen, is_good=choice in worked.right)
    show_verdict(text["Estimate"], f"**{word}** {plain(comparison)}", is_good=worked.estimate.is_close(made.guess))
    st.markdown(text["Answer"])


def show_verdict(question: str, verdict: str, *, is_good: bool) -> None:
    box, icon = (st.success, "check_circle") if is_good else (st.info, "lightbulb")
    box(f":small[{question}]  \n{verdict}", icon=f":material/{icon}:")


def _show_charts(case: InterstageCase, worked: Worked) -> None:
    for index, (title, draw) in enumerate(worked.charts.items(), 1):
        st.markdown(f"**{title}**")
        blocks.chart(draw(), f"lesson_{LESSON.get()}_chart_{index}", title)
    if worked.schedules and (not worked.charts or st.toggle("Show both schedules")):
        charts, bare = [Titled(*it) for it in worked.schedules], worked.without_transport
        show_schedules(bare or case, Scenario.MANUFACTURER_DOMINATES, charts, transport=bare is None)


def _show_way_on(number: int) -> None:
    waiting = [it for it in LESSONS if it not in predictions()]
    following = next((it for it in waiting if it > number), waiting[0] if waiting else None)
    if following is None:
        st.success("You have finished every lesson on this case. Try them on another, and see which answers change.")
    with st.container(horizontal=True):
        if following:
            st.button(f"Next: {LESSONS[following].title}", type="primary", on_click=LESSON.set, args=(following,))
        st.button("Predict again", icon=":material/refresh:", on_click=_forget, args=(number,))


def _forget(number: int) -> None:
    predictions().pop(number, None)
