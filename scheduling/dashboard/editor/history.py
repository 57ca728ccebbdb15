"""Every edit of a page's case goes through here: it is validated, and it can be undone. Each model has its history."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import case_of, page_case, set_case
from scheduling.dashboard.shell.streamlit_internals import is_echo
from scheduling.dashboard.widgets.text import listed, plain

CaseChange = Callable[[Any], Case]  # It is given the case of the page's model.

_HISTORY = "history"
_REFUSALS = "case_refusals"
_MOST_STEPS = 200


@dataclass(frozen=True)
class _Step:
    """A change, in words, and the case on its other side."""

    action: str
    case: Case


@dataclass
class _History:
    done: deque[_Step] = field(default_factory=lambda: deque(maxlen=_MOST_STEPS))
    undone: deque[_Step] = field(default_factory=deque)


def _history(model: str = "") -> _History:
    history: _History = st.session_state.setdefault(session_key(_HISTORY, model), _History())
    return history


def _apply(action: str, change: CaseChange) -> tuple[Problem, ...]:
    """If the change gives no valid case, leave the case as it is and return why."""
    try:
        adopt(action, change(page_case()))
    except InvalidInputError as error:
        return error.problems
    return ()


def adopt(action: str, case: Case) -> None:
    """Make `case` the current one of its model, which need not be the page's. Undo works on that model's pages.

    The sidebar is drawn first: call this in a callback, or rerun.
    """
    before, history = case_of(case.model), _history(case.model)
    if case != before:
        history.done.append(_Step(action, before))
        history.undone.clear()
        set_case(case)


def attempt(section: str, action: str, change: CaseChange, *, inputs: Sequence[str] = ()) -> bool:
    """Change the case from a callback, or leave the reasons against it for `show_refusal(section)` to show.

    They show once; or, with the keys of the `inputs` that a button read, for as long as those hold the same.
    """
    if is_echo():
        return False
    problems = _apply(action, change)
    st.session_state.setdefault(_REFUSALS, {})[section] = problems, {key: st.session_state[key] for key in inputs}
    return not problems


def show_refusal(section: str) -> None:
    # The slot is always there, or the widgets below would move and lose their focus.
    slot, refusals = st.empty(), st.session_state.get(_REFUSALS, {})
    problems, texts = refusals.get(section, ((), {}))
    is_as_typed = all(st.session_state.get(key) == text for key, text in texts.items())
    if problems and is_as_typed:
        slot.error(listed("The case is unchanged.", problems), icon=":material/error:")
    if not (texts and is_as_typed):
        refusals.pop(section, None)


def as_opened(case: Case) -> Case:
    """The current `case` before the edits that this session remembers of it, as far back as it has had its name."""
    for step in reversed(_history(case.model).done):
        if (step.case.name, step.case.description) != (case.name, case.description):
            break
        case = step.case
    return case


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
            type="tertiary",
            icon=f":material/{label.lower()}:",
            help=f"{label}: {plain(source[-1].action)}" if source else f"No change of the case to {label.lower()}",
            disabled=not source,
            on_click=_step,
            args=(source, target, on_step),
        )


def undo() -> None:
    history = _history()
    _step(history.done, history.undone, lambda: None)


def _step(source: deque[_Step], target: deque[_Step], on_step: Callable[[], None]) -> None:
    if source:  # A double click can arrive before the button is disabled.
        step = source.pop()
        target.append(_Step(step.action, page_case()))
        set_case(step.case)
        on_step()
