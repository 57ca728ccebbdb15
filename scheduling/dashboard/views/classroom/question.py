"""A lesson's prediction put to the room, on the teacher's page and on the projector."""

from html import escape

import streamlit as st

from scheduling.dashboard.views.classroom import actions
from scheduling.dashboard.views.lessons import picker
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.samples import samples
from scheduling.teaching.lessons import LESSONS
from scheduling.teaching.lessons.lesson import SAMPLE, UnfitCaseError
from scheduling.teaching.rooms import questions, rules
from scheduling.teaching.rooms.state import Poll, Room
from scheduling.wording import units


def show_question(secret: str, room: Room) -> None:
    if room.game and not room.game.is_over:
        st.caption("A question shows the case's figures, so it can be asked before or after a game.")
    elif poll := room.poll:
        with st.container(horizontal=True, vertical_alignment="center"):
            if poll.state == "open":
                reveal = (secret, lambda room, _: rules.reveal(room))
                st.button("Reveal the answer", "class_reveal", type="primary", on_click=actions.teach, args=reveal)
            close = (secret, lambda room, _: rules.close_poll(room))
            st.button("Close the question", "class_close_question", on_click=actions.teach, args=close)
        show_poll(room, poll)
    else:
        _show_choice(secret, room)


def show_poll(room: Room, poll: Poll) -> None:
    """Until it is revealed, neither the answer nor how the votes fall, which would sway those still to vote."""
    question, is_revealed, tally = poll.question, poll.state == "revealed", questions.tally(room, poll)
    votes = sum(it.votes for it in tally)
    st.subheader(question.title, anchor=False)
    words, choices = st.container(key="class_poll").columns(2, gap="large")
    with words:
        if is_revealed:
            label, colour = ("Proven", "green") if poll.solution.is_proven else ("Not proven best", "yellow")
            st.markdown(f"**The answer** :{colour}-badge[{label}]\n\n{poll.solution.text}")
        else:
            st.markdown(question.situation)
    with choices:
        st.markdown(f"**{question.choose}**")
        right = "✓ Right" if poll.solution.is_proven else "✓ Best found"
        lines = (_bar(it, votes, right) if is_revealed else f"<li>{escape(it.option)}</li>" for it in tally)
        st.html(f'<ul class="class-votes">{"".join(lines)}</ul>')
        st.markdown(f"**{question.estimate}**")
        if is_revealed:
            st.markdown(plain(questions.estimates(room, poll)))
        count = f"{votes} of {units.count(len(room.members), 'student')}"
        st.container(key="class_votes").markdown(f"{count} {'voted' if is_revealed else 'voted so far'}.")


def _bar(line: questions.Tally, votes: int, right: str) -> str:
    mark = f" <b>{right}</b>" if line.is_right else ""
    return (
        f'<li class="{"right" if line.is_right else ""}" style="--share:{line.votes / max(votes, 1):.1%}">'
        f"<span>{escape(line.option)}{mark}</span><b>{line.votes}</b></li>"
    )


def _show_choice(secret: str, room: Room) -> None:
    number = picker.lesson_choice("class_lesson")
    lesson, case = LESSONS[number], room.setup.case
    try:
        worked = picker.worked_on(lesson, case)
    except UnfitCaseError as error:
        case = samples()[SAMPLE]
        st.caption(plain(f"The room's case does not suit this lesson, so it is asked on “{case.name}”. {error}"))
        try:
            worked = picker.worked_on(lesson, case)
        except UnfitCaseError as second:  # Its search was stopped.
            st.caption(plain(str(second)))
            return
    if worked:
        question, solution = questions.question_of(number, case, worked, plain)
        st.markdown(f"**{question.choose}**\n" + "".join(f"\n- {option}" for option in question.options))
        ask = (secret, lambda room, _: rules.ask(room, question, solution))
        st.button("Ask the room", "class_ask", type="primary", on_click=actions.teach, args=ask)
        st.caption("Students choose an option and estimate a figure. The projector shows the situation.")
