"""Guided lessons on the current case: predict, then see the computed answer."""

import streamlit as st

from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.lessons import picker
from scheduling.dashboard.views.lessons.steps import show_lesson
from scheduling.dashboard.widgets import scrolling
from scheduling.teaching.lessons import LESSONS

case, number = current_case(), picker.LESSON.get()

st.title(LESSONS[number].title, anchor=False)
picker.show_picker()
with st.container():  # One slot whatever it holds, or the script below would move and run again.
    if worked := picker.work_out(LESSONS[number], case):
        show_lesson(number, case, worked)
scrolling.to_the_top(number)  # Next stands at the foot of a lesson, where the browser would stay.
