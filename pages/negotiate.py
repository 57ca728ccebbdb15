"""The negotiation game, against the computer or between two students."""

import streamlit as st

from scheduling.dashboard.views.negotiate import session
from scheduling.dashboard.views.negotiate.debrief import show_debrief
from scheduling.dashboard.views.negotiate.play import show_play
from scheduling.dashboard.views.negotiate.start import show_start
from scheduling.dashboard.widgets import blocks
from scheduling.teaching.game_wording import METHOD

st.title("Negotiate", anchor=False)
if (game := session.current()) is None:
    show_start()
elif game.is_over:
    show_debrief(game)
else:
    show_play(game)
blocks.how_this_works(METHOD)
session.resume_after_restart()
