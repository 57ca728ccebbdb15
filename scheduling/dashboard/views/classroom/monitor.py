"""The Game part of the teacher's page: Start, the controls of a running game, and a card for each pair."""

from collections.abc import Callable, Collection
from functools import partial
from html import escape

import streamlit as st

from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.classroom import actions
from scheduling.dashboard.views.classroom.debrief import show_debriefs
from scheduling.dashboard.views.classroom.invitation import name_list
from scheduling.dashboard.widgets import blocks, live
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.game import Party
from scheduling.teaching.game_wording import TITLES
from scheduling.teaching.rooms import debrief_wording, monitor, rules
from scheduling.teaching.rooms.debrief import games_over
from scheduling.teaching.rooms.opening import described
from scheduling.teaching.rooms.playing import unplayed
from scheduling.teaching.rooms.state import MOST_GAMES, ClassGame, Room
from scheduling.wording import units

_LONG_WAIT_SECONDS = 60


def show_game(secret: str, room: Room, present: Collection[int]) -> None:
    if room.game and not room.game.is_over:
        _show_running(secret, room, room.game, present)
        if games_over(room) and st.toggle("Show the debrief of earlier games", key="class_earlier"):
            show_debriefs(secret, room)
        return
    _show_start(secret, room, present)
    if room.games:
        show_debriefs(secret, room)
    else:
        st.html(f'<ul class="class-names">{name_list(room)}</ul>')


def _show_start(secret: str, room: Room, present: Collection[int]) -> None:
    number, away = len(room.games) + 1, len(room.members) - len(present)
    if number > MOST_GAMES:
        st.caption(f"A room holds up to {MOST_GAMES} games. Open another to play on.")
        return
    who = f"{units.count(len(present), 'student')} {'is' if len(present) == 1 else 'are'} here"
    who += f", and {away} away." if away else "."
    is_planned = number <= room.setup.options.games
    if number == 1:
        blocks.finding(who if room.members else "Nobody has joined yet. Open the projector, and show the code.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Start" if number == 1 else f"Start game {number}" if is_planned else "Start another game",
            f"class_start_{number}" if number > 1 else "class_start",
            type="primary" if is_planned else "secondary",
            icon=":material/play_arrow:",
            disabled=not present,
            on_click=actions.attempt,
            args=(rooms().start, secret, number),
        )
        note = described(room.setup.case, room.setup.options)
        note = note if number == 1 else f"With new partners and swapped roles. {who}"
        st.caption(plain(note + (" The computer takes the odd seat." if len(present) % 2 else "")))


def _show_running(secret: str, room: Room, game: ClassGame, present: Collection[int]) -> None:
    number, now = len(room.games), rooms().clock()
    pairs = monitor.standings(room, present, now)
    state = monitor.longest_wait(pairs)
    if not game.is_running(now):
        state = "The game is paused." if game.clock.paused_at else "The time is up: add some, or end the game."
    blocks.finding(f"{monitor.game_title(room, number)}: {monitor.progress(game)}. {state}")

    def control(change: Callable[[Room, float], Room]) -> Callable[[], None]:
        """A tab that has fallen behind must not act on a later game."""
        return partial(
            actions.teach, secret, lambda room, now: change(room, now) if len(room.games) == number else room
        )

    ending = ("end", room.code, number)
    with st.container(key="class_controls", horizontal=True, vertical_alignment="center"):
        live.countdown(game.clock)
        if game.clock.paused_at:
            st.button("Resume", "class_resume", None, control(rules.resume), type="primary", icon=":material/resume:")
        else:
            st.button("Pause", "class_pause", on_click=control(rules.pause), icon=":material/pause:")
        if game.clock.deadline:
            more = control(lambda room, now: rules.add_time(room, 60, now))
            st.button("Add a minute", "class_add_time", on_click=more, icon=":material/more_time:")
        actions.asking_button("End the game", "class_end", ending, icon=":material/stop:")
    playing = units.count(sum(not pair.is_finished for pair in game.pairs), "pair")
    question = f"End the game? {playing} still playing will get no deal, and all figures are told to everyone."
    actions.confirmation(ending, question, "Yes, end it", control(lambda room, _: rules.end(room)))
    is_mixed = room.setup.options.information == "half"
    cards = "".join(_card(pair, is_mixed) for pair in sorted(pairs, key=lambda it: it.turn is None))
    st.container(key="class_monitor").html(f'<ul class="class-pairs">{cards}</ul>')
    st.caption(":blue[■ Manufacturer] and :orange[◆ 3PL]. Rename, remove or replace a student under **Students**.")
    # Not an expander, which a teacher would find still open in the next game.
    if st.toggle("Show the secret figures", key=f"class_secrets_{room.code}_{number}", help="Not on a projector."):
        st.markdown(plain(debrief_wording.secret_figures(unplayed(room.setup, game.terms))))


def _card(pair: monitor.Standing, is_mixed: bool) -> str:
    def line(party: Party) -> str:
        name, note = pair.players[party]
        waited = "" if pair.waited is None else ", {}:{:02}".format(*divmod(pair.waited, 60))
        doing = "" if pair.turn is None else f"to move{waited}" if party is pair.turn else "waits"
        remark = f" <em>{note}</em>" if note else ""
        return (
            f'<p class="{party.name.lower()}{" in-turn" if party is pair.turn else ""}" title="{TITLES[party]}">'
            f"<span><bdi>{escape(name)}</bdi>{remark}</span><small>{doing}</small></p>"
        )

    is_stuck = pair.turn and (pair.players[pair.turn].note or (pair.waited or 0) >= _LONG_WAIT_SECONDS)
    kind = "" if not is_mixed else " · private" if pair.is_private else " · open"
    return (
        f'<li class="{"done" if pair.turn is None else "stuck" if is_stuck else ""}">'
        f"<p><b>Pair {pair.number}{kind}</b><small>{pair.stage}</small></p>{''.join(map(line, Party))}</li>"
    )
