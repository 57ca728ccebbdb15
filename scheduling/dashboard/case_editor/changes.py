"""Every change that the Case page makes goes through here: it is validated, and it can be undone."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import streamlit as st

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.dashboard.state import current_case, set_case
from scheduling.dashboard.text import plain
from scheduling.interstage.case import InterstageCase

Change = Callable[[InterstageCase], InterstageCase]

_HISTORY = "case_history"
_REFUSALS = "case_refusals"
_MOST_STEPS = 200
_MOST_PROBLEMS_SHOWN = 8


@dataclass(frozen=True)
class _Step:
    """A change, in words, and the case on its other side."""

    action: str
    case: InterstageCase


@dataclass
class _History:
    done: deque[_Step] = field(default_factory=lambda: deque(maxlen=_MOST_STEPS))
    undone: deque[_Step] = field(default_factory=deque)


def _history() -> _History:
    history: _History = st.session_state.setdefault(_HISTORY, _History())
    return history


def apply(action: str, change: Change) -> tuple[Problem, ...]:
    """Change the case from a callback. If that gives no valid case, leave it as it is and return why."""
    before = current_case()
    try:
        after = change(before)
    except InvalidInputError as error:
        return error.problems
    if after != before:
        _history().done.append(_Step(action, before))
        _history().undone.clear()
        set_case(after)
    return ()


def attempt(section: str, action: str, change: Change) -> bool:
    """Like `apply`, leaving the reasons for `show_refusal(section)` to show."""
    problems = apply(action, change)
    if problems:
        st.session_state.setdefault(_REFUSALS, {})[section] = problems
    return not problems


def show_refusal(section: str) -> None:
    # The slot is always there, or the widgets below would move and lose their focus.
    slot = st.empty()
    if problems := st.session_state.get(_REFUSALS, {}).pop(section, None):
        slot.error(listed("The case is unchanged.", problems), icon=":material/error:")


def listed(heading: str, problems: Sequence[Problem]) -> str:
    """The first few problems as Markdown."""
    lines = [plain(str(problem)) for problem in problems[:_MOST_PROBLEMS_SHOWN]]
    if len(problems) > len(lines):
        lines.append(f"and {len(problems) - len(lines):,} more")
    return f"**{heading}**\n" + "".join(f"\n- {line}" for line in lines)


def take_back() -> None:
    """Reverse the last change and forget it, so that another can take its place."""
    if done := _history().done:
        set_case(done.pop().case)


def undo_buttons(on_step: Callable[[], None]) -> None:
    history = _history()
    for label, source, target in (("Undo", history.done, history.undone), ("Redo", history.undone, history.done)):
        st.button(
            label,
            key=f"case_{label.lower()}",
            icon=f":material/{label.lower()}:",
            help=f"{label}: {plain(source[-1].action)}" if source else f"Nothing to {label.lower()}",
            disabled=not source,
            on_click=_step,
            args=(source, target, on_step),
        )


def _step(source: deque[_Step], target: deque[_Step], on_step: Callable[[], None]) -> None:
    if source:  # A double click can arrive before the button is disabled.
        step = source.pop()
        target.append(_Step(step.action, current_case()))
        set_case(step.case)
        on_step()
