"""The negotiation game, against the computer or between two students."""

import streamlit as st

from scheduling.dashboard import widgets
from scheduling.dashboard.game import session
from scheduling.dashboard.game.debrief import show_debrief
from scheduling.dashboard.game.play import show_play
from scheduling.dashboard.game.start import show_start
from scheduling.teaching.game_wording import METHOD

st.title("Negotiate", anchor=False)
if (game := session.current()) is None:
    show_start()
elif game.is_over:
    show_debrief(game)
else:
    show_play(game)
widgets.how_this_works(METHOD)
