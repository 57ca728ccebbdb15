"""A page that follows a room: it is drawn again when what it shows has changed, and its clock runs in the browser.

A tick from every phone each second would take most of a core. So one thread compares what each session shows with
what it would show now, and the browsers' slow ticks are only their signs of life.
"""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.streamlit_internals import (
    is_connected,
    is_echo,
    is_served,
    rerun_when_idle,
    session_id,
    tick_for_this_run,
)
from scheduling.teaching.rooms.state import Clock

View = TypeVar("View")

_TICK_SECONDS = min(10, LIMITS.gone_seconds / 4)
_ROUND_SECONDS = 1.0  # A timer's end and a student's absence change a view, and no room announces them.
_REST_SECONDS = 0.15  # Moves that come close together are looked at together.
_COUNTDOWN = """<span class="countdown" role="timer" {running}>{text}</span><script>
window.countdowns ??= setInterval(() => document.querySelectorAll("[data-seconds-left]").forEach(clock => {{
  clock.ends ??= Date.now() + 1000 * clock.dataset.secondsLeft;
  const left = Math.max(0, Math.ceil((clock.ends - Date.now()) / 1000));
  clock.textContent = `${{Math.floor(left / 60)}}:${{String(left % 60).padStart(2, "0")}}`;
}}), 200);
</script>"""


def follow(code: str, look: Callable[[], View], *, glance: Callable[[], View] | None = None, rest: float = 0) -> View:
    """What `look` returns or raises. Call it once in a run, and draw the page from that.

    The page is drawn again when the answer is no longer equal, but not within `rest` seconds. The browser's ticks call
    `look`. Another thread calls `glance`, which is `look` unless that counts as a sign of life: neither may use `st`.
    """
    screen = partial(_Screen, code, glance or look, time.monotonic() + rest)
    try:
        view = look()
    except SchedulingError as error:
        _keep_up(screen(str(error)), look)
        raise
    _keep_up(screen(view), look)
    return view


def countdown(clock: Clock) -> None:
    """The time left as 9:05, in an element of the class `countdown`. Without a timer, nothing."""
    if (left := clock.seconds_left(rooms().clock())) is not None:
        # The seconds left, and not the deadline: a phone's clock may be wrong.
        running = "" if clock.paused_at or clock.is_ended else f'data-seconds-left="{left:.2f}"'
        text = "{}:{:02}".format(*divmod(math.ceil(left), 60))
        st.html(_COUNTDOWN.format(running=running, text=text), width="content", unsafe_allow_javascript=True)


@dataclass(frozen=True, eq=False)
class _Screen:
    """`shown` is a view, or the words of a refusal."""

    code: str
    glance: Callable[[], object]
    rests_until: float
    shown: object

    def is_outdated(self, look: Callable[[], object]) -> bool:
        try:
            return look() != self.shown
        except SchedulingError as error:
            return str(error) != self.shown


class _Watcher:
    """The screens of all sessions. Each is redrawn once, and the run that draws it hands in the next."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._screens: dict[str, _Screen] = {}
        self._changed: set[str] = set()
        self._woken = threading.Event()

    def watch(self, session: str, screen: _Screen) -> None:
        with self._lock:
            self._screens[session] = screen

    def hear(self, code: str) -> None:
        with self._lock:
            self._changed.add(code)
        self._woken.set()

    def run(self) -> None:
        next_round = 0.0
        while True:
            self._woken.wait(next_round - time.monotonic())
            self._woken.clear()
            with self._lock:
                changed, self._changed = self._changed, set()
            if time.monotonic() < next_round:
                self.check(changed)
            else:
                next_round = time.monotonic() + _ROUND_SECONDS
                self.check()
            time.sleep(_REST_SECONDS)

    def check(self, codes: set[str] | None = None) -> None:
        """The screens of these rooms, or of all."""
        with self._lock:
            screens = [(session, it) for session, it in self._screens.items() if codes is None or it.code in codes]
        for session, screen in screens:
            self._check(session, screen)

    def _check(self, session: str, screen: _Screen) -> None:
        try:
            if not is_connected(session):  # A browser that comes back asks for the page by itself.
                self._drop(session, screen)
            elif time.monotonic() >= screen.rests_until and screen.is_outdated(screen.glance):
                rerun_when_idle(session, partial(self._drop, session, screen))
        except Exception:
            logging.getLogger(__name__).exception("A page could not be followed")  # The others still must be.
            self._drop(session, screen)

    def _drop(self, session: str, screen: _Screen) -> bool:
        """Whether it was still the session's screen."""
        with self._lock:
            return self._screens.get(session) is screen and bool(self._screens.pop(session))


@st.cache_resource(show_spinner=False)
def _watcher() -> _Watcher:
    watcher = _Watcher()
    rooms().listeners.append(watcher.hear)
    threading.Thread(target=watcher.run, name="live pages", daemon=True).start()
    return watcher


def _keep_up(screen: _Screen, look: Callable[[], object]) -> None:
    if is_served():
        _watcher().watch(session_id(), screen)
    with st.container(key="live"):
        tick_for_this_run(partial(_tick, screen, look), _TICK_SECONDS)


def _tick(screen: _Screen, look: Callable[[], object]) -> None:
    if is_echo() and screen.is_outdated(look):
        st.rerun()
