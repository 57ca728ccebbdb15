"""When a page stops waiting for a proof, and the questions for which the session wants one all the same."""

import threading
import time
from collections.abc import Callable, Collection, Hashable
from functools import partial
from typing import Any

import streamlit as st

import scheduling
from scheduling.common.case import Case
from scheduling.common.control import PROOF_SECONDS, GapStop
from scheduling.common.kernel import is_warming_up
from scheduling.common.status import PROVEN
from scheduling.dashboard.background.jobs import Key
from scheduling.models import model_of
from scheduling.wording.status import within

GAP = 0.01
CLOSE_ENOUGH = f"{within(GAP).capitalize()} is close enough, so the search ended there."

_IN_EARNEST = "questions_in_earnest"


def solve(
    case: Case, scenario: str, gap: float, *, stop: threading.Event, on_progress: Callable[[Any], None], **options: Any
) -> Any:
    """Like `scheduling.solve` with a gap, but a proof that comes quickly is waited for."""
    began = time.monotonic()

    def is_ripe() -> bool:
        return time.monotonic() - began >= PROOF_SECONDS and not is_warming_up()

    enough = GapStop(stop, gap, is_ripe)
    report = enough.noting(on_progress, partial(gap_of, case))
    return scheduling.solve(case, scenario, stop=enough, on_progress=report, **options)


def gap_of(case: Any, result: Any) -> float | None:
    """`None` where the gap does not say how far the result is from the best."""
    return None if model_of(case).open_label(result) else result.gap


def came_at_once(result: Any) -> bool:
    """The next case then needs no head start. Solved afresh, it shows everyone the same of several equal plans."""
    return result.status in PROVEN and result.seconds < PROOF_SECONDS


def ask_in_earnest(*keys: Key) -> None:
    """From now on these searches end only with a proof or at the time limit, until their case changes."""
    _asked().extend(keys)


def in_earnest(case: Case) -> frozenset[Hashable]:
    return frozenset(key.question for key in _asked() if key.case == case)


def forget_all_but(cases: Collection[Case]) -> None:
    _asked()[:] = [key for key in _asked() if key.case in cases]


def _asked() -> list[Key]:
    keys: list[Key] = st.session_state.setdefault(_IN_EARNEST, [])
    return keys
