"""Guided lessons on the current case: predict, then see the computed answer."""

import streamlit as st

from scheduling.dashboard import lessons, scrolling, state
from scheduling.dashboard.lesson_steps import show_lesson
from scheduling.teaching.lessons import LESSONS

case, number = state.current_case(), lessons.LESSON.get()

st.title(LESSONS[number].title, anchor=False)
lessons.show_picker()
with st.container():  # One slot whatever it holds, or the script below would move and run again.
    if worked := lessons.work_out(LESSONS[number], case):
        show_lesson(number, case, worked)
scrolling.to_the_top(number)  # Next stands at the foot of a lesson, where the browser would stay.
