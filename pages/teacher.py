"""Exercises for a class with their answer key, and links that open a lesson or a game."""

import streamlit as st

from scheduling.dashboard import widgets
from scheduling.dashboard.teacher import links
from scheduling.dashboard.teacher.exercises import show_exercises

st.title("For the teacher", anchor=False)
widgets.finding("Give each student an exercise of their own, or send the class a link to a lesson or a game.")
address = links.address_input()
exercises, game = st.tabs(["Exercises", "Game link"])
with exercises:
    show_exercises(address)
with game:
    links.show_game_link(address)
