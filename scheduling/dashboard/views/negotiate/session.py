"""The session's game. It holds its own case and front, so nothing on another page disturbs it.

A copy is kept in the address, from which it comes back after a reload or a restart of the server.
"""

import streamlit as st

from scheduling.charts.offers import Bid
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.teaching.game import Game, Offer, Party
from scheduling.teaching.saved_game import SavedGame

_GAME = "game"
_SAVED: Setting[SavedGame | None] = Setting("game", SavedGame | None, None)


def current() -> Game | None:
    if _GAME not in st.session_state:
        begin(_SAVED.get())
    game: Game | None = st.session_state[_GAME]
    return game


def begin(saved: SavedGame | None) -> None:
    _SAVED.set(saved)
    keep(saved.game(current_case()) if saved else None)


def keep(game: Game | None) -> None:
    """The game after a move, or `None` to put it away."""
    st.session_state[_GAME] = game
    saved = _SAVED.get()
    _SAVED.set(saved.after(game) if saved and game else None)


@st.fragment(run_every="1h")
def resume_after_restart() -> None:
    """Only a page with a timer asks a restarted server for a run. Any other would spend its next click on that."""


def bid(offer: Offer) -> Bid:
    return Bid(offer.party is Party.MANUFACTURER, offer.round, offer.plan, offer.payment)
