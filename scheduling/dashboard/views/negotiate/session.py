"""The session's game. It holds its own case and front, so nothing on another page disturbs it."""

import streamlit as st

from scheduling.charts.offers import Bid
from scheduling.teaching.game import Game, Offer, Party

_GAME = "game"


def current() -> Game | None:
    game: Game | None = st.session_state.get(_GAME)
    return game


def keep(game: Game | None) -> None:
    st.session_state[_GAME] = game


def bid(offer: Offer) -> Bid:
    return Bid(offer.party is Party.MANUFACTURER, offer.round, offer.plan, offer.payment)
