"""A student's game: the role card, the offer on the table and the answer to it, and at last the debrief."""

from functools import partial

import streamlit as st

from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.join.asking import ask, show_refusal
from scheduling.dashboard.views.negotiate.debrief import show_charts, show_outcome
from scheduling.dashboard.views.negotiate.moves import Moves, answer_buttons, forget_draft, forget_message, offer_form
from scheduling.dashboard.views.negotiate.offers import show_offers
from scheduling.dashboard.widgets import blocks, live
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching import game_wording
from scheduling.teaching.game import Offer, Party
from scheduling.teaching.rooms import seat_wording
from scheduling.teaching.rooms.seat_view import SeatView, Table
from scheduling.teaching.rooms.state import Move

_DRAFTED_FOR = "join_drafted_for"


def show_table(secret: str, view: SeatView, table: Table) -> None:
    """Each part has a container that is always there: a form that moved would lose what is being typed."""
    game = table.game
    if st.session_state.setdefault(_DRAFTED_FOR, (view.code, table.number)) != (view.code, table.number):
        st.session_state[_DRAFTED_FOR] = view.code, table.number
        forget_draft()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="seat_status"):
        st.badge(seat_wording.progress(view, table), color="gray")
        if table.phase != "over":
            live.countdown(table.clock)
    if table.phase == "over":
        st.markdown(plain(seat_wording.ending(table)))
        show_outcome(game)
        st.caption(plain(seat_wording.told(table)))
        # A whole class gets here at once, and is looking at the projector.
        if st.toggle("Show your offers on charts", key=f"join_charts_{table.number}"):
            show_charts(game)
        show_offers(game)
        return
    _show_role(table)
    show_refusal()
    with st.container():
        if notice := seat_wording.notice(table):
            st.info(plain(notice))
        if table.is_taken_over and not game.is_over:
            take_back = partial(ask, partial(rooms().take_back, secret))
            st.button("Take my seat back", "join_take_back", type="primary", width="stretch", on_click=take_back)
    if game.is_over:
        blocks.finding(game_wording.result(game))
        st.markdown(plain(seat_wording.ending(table)))
    else:
        _show_turn(secret, table)
    with st.container():
        if not game.is_over:
            with st.expander("All the plans", icon=":material/list:"), st.container(key="all_plans"):
                side_by_side(["What changes", "Before any payment"], game_wording.menu(game, table.party))
        show_offers(game, latest_first=True)


def _show_role(table: Table) -> None:
    card = seat_wording.role_card(table)
    colour = "blue" if table.party is Party.MANUFACTURER else "orange"
    with st.container(border=True, key="role_card", gap="xxsmall"):
        st.subheader(f":{colour}[{card.title}]", anchor=False)
        st.markdown(f"{plain(card.aim)}  \n**{card.who_knows}** {plain(card.figures)}")


def _show_turn(secret: str, table: Table) -> None:
    game, moves = table.game, _moves(secret, table)
    is_in_turn = game.turn is table.party and not table.is_taken_over
    with st.container(gap="xsmall", key="on_the_table"):
        blocks.finding(seat_wording.situation(table))
        if game.offers:
            if message := game.offers[-1].message:
                with st.container(key="message"):
                    st.text(f"“{message}”")
            st.markdown(f"**{plain(game_wording.effect(game, game.offers[-1], table.party))}**")
    if not is_in_turn:
        return
    # With nothing to answer yet, the form comes first.
    above, form, below = st.container(), st.container(), st.container()
    with (above if game.offers else below).container(horizontal=True, key="answers"):
        answer_buttons(game, moves)
    if game.can_offer:
        with form:
            offer_form(game, moves)


def _moves(secret: str, table: Table) -> Moves:
    def play(move: Move) -> None:
        rooms().play(secret, table.number, table.step, move)
        forget_message()

    def offer(draft: Offer) -> None:
        plan = table.game.coordination.front.index(draft.plan)
        play(Move(kind="offer", plan=plan, payment=draft.payment, message=draft.message))

    return Moves(
        offer=lambda draft: ask(partial(offer, draft)),
        accept=partial(ask, partial(play, Move(kind="accept"))),
        walk_away=partial(ask, partial(play, Move(kind="walk away"))),
        you=table.party,
        turn=f"_{table.number}_{table.step}",
        is_held=table.phase != "playing",
    )
