"""A lesson's question on a student's phone: the vote, and then the answer."""

from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.join.asking import ask, show_refusal
from scheduling.dashboard.views.lessons.steps import show_verdict
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.teaching.lessons.lesson import Estimate, Worked
from scheduling.teaching.lessons.prediction import choice_verdict, estimate_verdict
from scheduling.teaching.rooms.seat_view import Ballot
from scheduling.teaching.rooms.state import Question, Solution
from scheduling.wording import units


def show_ballot(secret: str, ballot: Ballot) -> None:
    st.subheader(plain(ballot.question.title), anchor=False)
    with st.expander("The situation", icon=":material/list:"):  # The projector shows it too.
        st.markdown(ballot.question.situation)
    if ballot.solution:
        _show_answer(ballot, ballot.solution)
    else:
        _show_form(secret, ballot)


def _show_form(secret: str, ballot: Ballot) -> None:
    question, vote, case = ballot.question, ballot.vote, _units(ballot.question)
    option_key, guess_key = f"vote_option_{ballot.number}", f"vote_guess_{ballot.number}"
    parse = typed.PARSERS[question.kind]

    def cast() -> None:
        option, text = st.session_state[option_key], st.session_state[guess_key].strip()
        if option is None:
            raise InvalidInputError.at("", "Choose one of the options first")
        guess = typed.read("Your estimate", text, partial(parse, case)) if text else None
        rooms().vote(secret, ballot.number, option, guess)

    with st.form(f"vote_{ballot.number}", border=False):
        places, chosen = range(len(question.options)), vote.option if vote else None
        st.radio(question.choose, places, chosen, format_func=question.options.__getitem__, key=option_key)
        hint = units.with_unit("Your estimate", question.time_unit if question.kind == "time" else question.currency)
        said = typed.shown(vote.guess, parse) if vote and vote.guess is not None else ""
        st.text_input(question.estimate, said, key=guess_key, placeholder=hint, autocomplete="off")
        show_refusal()
        if vote:
            st.success("Your vote is in. You can change it until the teacher shows the answer.")
        label = "Change my vote" if vote else "Vote"
        st.form_submit_button(label, key="vote", type="primary", width="stretch", on_click=ask, args=(cast,))


def _show_answer(ballot: Ballot, solution: Solution) -> None:
    question, vote, case = ballot.question, ballot.vote, _units(ballot.question)
    estimate = Estimate(question.kind, solution.figure, solution.start)
    worked = Worked(facts={}, right=solution.right, estimate=estimate, proven=solution.is_proven)
    source = "The answer" if solution.is_proven else "The best found"
    choice = f"{source} is {' or '.join(f'“{question.options[at]}”' for at in solution.right)}."
    figure = plain(f"{source} is {estimate.shown(case, solution.figure)}.")
    is_right = is_close = False
    if vote:
        is_right = vote.option in solution.right
        chosen = f"**{choice_verdict(worked, vote.option)}** You chose “{question.options[vote.option]}”."
        choice = chosen if is_right else f"{chosen} {choice}"
        if vote.guess is not None:
            word, comparison = estimate_verdict(case, worked, vote.guess)
            is_close, figure = estimate.is_close(vote.guess), f"**{word}** {plain(comparison)}"
    show_verdict(question.choose, choice, is_good=is_right)
    show_verdict(question.estimate, figure, is_good=is_close)
    st.markdown(solution.text)


def _units(question: Question) -> InterstageCase:
    """A case that holds nothing but the units, since the seat is not given the question's own."""
    return InterstageCase.model_construct(orders=(), time_unit=question.time_unit, currency=question.currency)
