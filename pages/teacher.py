"""Exercises for a class with their answer key, and links that open a lesson or a game."""

import streamlit as st

from scheduling.dashboard.views.teacher import links
from scheduling.dashboard.views.teacher.exercises import show_exercises
from scheduling.dashboard.views.teacher.password import admitted
from scheduling.dashboard.widgets import blocks

PARTS = {"Exercises": show_exercises, "Lesson link": links.show_lesson_link, "Game link": links.show_game_link}

st.title("For the teacher", anchor=False)
if admitted():
    blocks.finding("Give each student an exercise of their own, or send the class a link to a lesson or a game.")
    address = links.address_input()
    # Not tabs, which would all run: only the links need the current case solved.
    part = st.segmented_control(
        "Make",
        list(PARTS),
        default="Exercises",
        required=True,
        key="teacher_part",
        label_visibility="collapsed",
        persist_state="session",
    )
    PARTS[part](address)
