"""A game in progress: the offer on the table, and the answer to it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scheduling.charts.offers import offer_map
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.negotiate import session
from scheduling.dashboard.views.negotiate.moves import Moves, answer_buttons, offer_form
from scheduling.dashboard.views.negotiate.offers import show_offers
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Party


def show_play(game: Game) -> None:
    moves = Moves(
        offer=lambda draft: _move(game, lambda it: it.offer(draft.plan, draft.payment)),
        accept=partial(_move, game, Game.accept),
        walk_away=partial(_move, game, Game.walk_away),
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.badge(f"Round {game.round} of {game.rounds}", color="gray")
        mover = game_wording.TITLES[game.turn]
        colour = "blue" if game.turn is Party.MANUFACTURER else "orange"
        st.markdown(f":{colour}-badge[{f'You: {mover}' if game.computer else f'Turn: {mover}'}]", width="content")
        if game.computer:
            st.badge(f"Computer: {game.computer.strategy}", color="gray", help=_strategy(game))
    blocks.finding(game_wording.situation(game))
    with st.container(horizontal=True, vertical_alignment="center"):
        answer_buttons(game, moves)
        if game.offers:
            st.markdown(plain(game_wording.effect(game, game.offers[-1])))
    left, right = st.columns([2, 3]) if game.can_offer else (st.container(), st.container())
    with left:
        chosen = offer_form(game, moves) if game.can_offer else None
    with right:
        figure = offer_map(game.case, game.coordination, game.best, [*map(session.bid, game.offers)], chosen=chosen)
        blocks.chart(figure, "game_front", "The plans that can be offered, with the offers so far.")
    st.caption(plain(game_wording.stakes(game)))
    if game.case.essentials() != current_case().essentials():
        st.info(plain(f"The case has changed. This game goes on with “{game.case.name}” as it was at the start."))
    show_offers(game, latest_first=True)


def _strategy(game: Game) -> str | None:
    return game_wording.strategy(game.computer.strategy) if game.computer else None


def _move(game: Game, move: Callable[[Game], Game]) -> None:
    if session.current() is game:
        session.keep(move(game))
