"""The buttons and the form with which a move is made, alone or in a class."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import MOST_STEPS, Number
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.plan import Plan
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game, Offer, Party
from scheduling.teaching.rooms.state import LONGEST_MESSAGE
from scheduling.wording import units

_PLAN, _PAYER, _AMOUNT, _MESSAGE = "game_plan", "game_payer", "game_amount", "game_message"
_PAYERS = {Party.PROVIDER: "3PL pays manufacturer", Party.MANUFACTURER: "Manufacturer pays 3PL"}
# The computer answers so fast that the second click would land on the next round's buttons.
_SINGLE_CLICKS = """<script>window.singleClicks ??= !document.addEventListener("click", event => {
  const isMove = event.target.closest("[class*=st-key-game_offer], [class*=st-key-game_accept]");
  if (isMove && event.detail > 1) event.stopPropagation();
}, true);</script>"""


@dataclass(frozen=True, kw_only=True)
class Moves:
    """What each button does. `you` is the reader's side in a class, where an offer can carry a message.

    The buttons' keys end in `turn`, so that a click that arrives after its turn finds no button.
    """

    offer: Callable[[Offer], None]
    accept: Callable[[], None]
    walk_away: Callable[[], None]
    you: Party | None = None
    turn: str = ""
    is_held: bool = False


def answer_buttons(game: Game, moves: Moves) -> None:
    """For a horizontal container."""
    held = moves.is_held
    if game.offers:
        st.button(
            "Accept", f"game_accept{moves.turn}", icon=":material/handshake:", on_click=moves.accept, disabled=held
        )
    with st.popover("Walk away", icon=":material/directions_walk:", disabled=held):
        st.markdown("This ends the game, and neither side gains anything.")
        st.button("End with no deal", f"game_leave{moves.turn}", on_click=moves.walk_away, disabled=held)


def offer_form(game: Game, moves: Moves) -> Plan:
    """The plan that is chosen in it."""
    plans = _plans(game)
    first = next((n for n, plan in enumerate(plans.values()) if is_no_worse(plan, game.best.benchmark)), 0)
    # A new session writes nothing: after a restart of the server, the browser still has the choice.
    if _PLAN in st.session_state and st.session_state[_PLAN] not in plans:
        st.session_state[_PLAN], first = list(plans)[first], 0
    with st.container(border=True, key="offer_form"):
        # In a class nothing else depends on the draft, and a whole page for each edit would swamp the server.
        (_draft_inputs_alone if moves.you else _draft_inputs)(game, list(plans), first, moves.you)
        if moves.you:
            st.text_input(
                "Message",
                key=_MESSAGE,
                max_chars=LONGEST_MESSAGE,
                placeholder="A short message, if you like",
                label_visibility="collapsed",
                live="0ms",  # A dropped connection takes the focus away without handing the text in.
                on_change="ignore",
                persist_state="session",
                autocomplete="off",
            )
        offer = partial(_offer, game, moves)
        st.button("Make the offer", f"game_offer{moves.turn}", type="primary", on_click=offer, disabled=moves.is_held)
    with st.container(key="single_clicks"):
        st.html(_SINGLE_CLICKS, unsafe_allow_javascript=True)
    return plans[st.session_state[_PLAN]]


def _draft_inputs(game: Game, labels: list[str], first: int, you: Party | None) -> None:
    # With a filter, a phone's keyboard would cover the list.
    st.selectbox("Plan to offer", labels, first, key=_PLAN, filter_mode=None, persist_state="session")
    with st.container(horizontal=True):
        st.radio("Who pays whom", _PAYERS, format_func=_PAYERS.__getitem__, key=_PAYER, persist_state="session")
        amount = plain(units.with_unit("Payment", game.case.currency))
        st.text_input(
            amount, key=_AMOUNT, placeholder="No payment", autocomplete="off", live="500ms", persist_state="session"
        )
    try:
        st.caption(plain(game_wording.effect(game, _draft(game), you)))
    except InvalidInputError as error:
        st.error(plain(f"{error}."))


_draft_inputs_alone = st.fragment(_draft_inputs)


def forget_draft() -> None:
    st.session_state.update({_PLAN: None, _PAYER: Party.PROVIDER, _AMOUNT: "", _MESSAGE: ""})


def forget_message() -> None:
    st.session_state[_MESSAGE] = ""


def _plans(game: Game) -> dict[str, Plan]:
    return {game_wording.short_plan(game, plan): plan for plan in game.coordination.front}


def _draft(game: Game) -> Offer:
    state = st.session_state
    amount = typed.read("Payment", state[_AMOUNT].strip() or "0", partial(_amount, game))
    payment = amount if state[_PAYER] == Party.PROVIDER else -amount
    return Offer(game.turn, game.round, _plans(game)[state[_PLAN]], payment, state.get(_MESSAGE, ""))


def _amount(game: Game, text: str) -> Number:
    if (amount := typed.money(game.case, text)) < 0:
        raise ValueError("expected an amount of 0 or more; choose who pays whom")
    if amount > MOST_STEPS:
        raise ValueError("which is too large")
    return amount


def _offer(game: Game, moves: Moves) -> None:
    try:
        draft = _draft(game)
    except InvalidInputError:
        return  # The form says what is wrong, and no round is spent.
    moves.offer(draft)
