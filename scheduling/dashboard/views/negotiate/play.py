"""A game in progress: the offer on the table, and the answer to it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scheduling.charts.offers import offer_map
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import MOST_STEPS, Number
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.negotiate import session
from scheduling.dashboard.views.negotiate.offers import show_offers
from scheduling.dashboard.widgets import blocks, typed
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.plan import Plan
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Offer, Party
from scheduling.wording import units

_PLAN, _PAYER, _AMOUNT = _DRAFT = "game_plan", "game_payer", "game_amount"
_PAYERS = {Party.PROVIDER: "3PL pays manufacturer", Party.MANUFACTURER: "Manufacturer pays 3PL"}


def show_play(game: Game) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.badge(f"Round {game.round} of {game.rounds}", color="gray")
        mover = game_wording.TITLES[game.turn]
        colour = "blue" if game.turn is Party.MANUFACTURER else "orange"
        st.markdown(f":{colour}-badge[{f'You: {mover}' if game.computer else f'Turn: {mover}'}]", width="content")
        if game.computer:
            st.badge(f"Computer: {game.computer.strategy}", color="gray", help=_strategy(game))
    blocks.finding(game_wording.situation(game))
    with st.container(horizontal=True, vertical_alignment="center"):
        if game.offers:
            st.button("Accept", "game_accept", icon=":material/handshake:", on_click=_move, args=(game, Game.accept))
        st.button(
            "Walk away", "game_leave", icon=":material/directions_walk:", on_click=_move, args=(game, Game.walk_away)
        )
        if game.offers:
            st.markdown(plain(game_wording.effect(game, game.offers[-1])))
    left, right = st.columns([2, 3]) if game.can_offer else (st.container(), st.container())
    with left:
        chosen = _offer_form(game) if game.can_offer else None
    with right:
        figure = offer_map(game.case, game.coordination, game.best, [*map(session.bid, game.offers)], chosen=chosen)
        blocks.chart(figure, "game_front", "The plans that can be offered, with the offers so far.")
    st.caption(plain(game_wording.stakes(game)))
    if game.case.essentials() != current_case().essentials():
        st.info(plain(f"The case has changed. This game goes on with “{game.case.name}” as it was at the start."))
    show_offers(game, latest_first=True)


def forget_draft() -> None:
    for key in _DRAFT:
        st.session_state.pop(key, None)


def _strategy(game: Game) -> str | None:
    return game_wording.strategy(game.computer.strategy) if game.computer else None


def _plans(game: Game) -> dict[str, Plan]:
    return {game_wording.plan(game, plan): plan for plan in game.coordination.front}


def _offer_form(game: Game) -> Plan:
    plans = _plans(game)
    first = next((n for n, plan in enumerate(plans.values()) if is_no_worse(plan, game.best.benchmark)), 0)
    with st.container(border=True):
        label = st.selectbox("Plan to offer", list(plans), first, key=_PLAN, persist_state="session")
        st.radio("Who pays whom", list(_PAYERS), format_func=_PAYERS.__getitem__, key=_PAYER, persist_state="session")
        amount = plain(units.with_unit("Payment", game.case.currency))
        st.text_input(amount, key=_AMOUNT, placeholder="No payment", persist_state="session")
        try:
            draft = Offer(game.turn, game.round, plans[label], _payment(game))
        except InvalidInputError as error:
            st.error(plain(f"{error}."))
        else:
            st.caption(plain(game_wording.effect(game, draft)))
        st.button("Make the offer", "game_offer", type="primary", on_click=_move, args=(game, _offered))
    return plans[label]


def _payment(game: Game) -> Number:
    amount = typed.read("Payment", st.session_state[_AMOUNT].strip() or "0", partial(_amount, game))
    return amount if st.session_state[_PAYER] == Party.PROVIDER else -amount


def _amount(game: Game, text: str) -> Number:
    if (amount := typed.money(game.case, text)) < 0:
        raise ValueError("expected an amount of 0 or more; choose who pays above")
    if amount > MOST_STEPS:
        raise ValueError("which is too large")
    return amount


def _offered(game: Game) -> Game:
    try:
        return game.offer(_plans(game)[st.session_state[_PLAN]], _payment(game))
    except InvalidInputError:
        return game  # The form says what is wrong, and no round is spent.


def _move(game: Game, move: Callable[[Game], Game]) -> None:
    if session.current() is game:
        session.keep(move(game))
