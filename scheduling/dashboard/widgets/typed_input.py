"""A text box for a value that is kept elsewhere. What it refuses stays in it, with the reason.

Numbers are typed as text too: a browser's number box turns 23,4 into 234.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.shell.streamlit_internals import is_echo
from scheduling.dashboard.widgets import waiting
from scheduling.dashboard.widgets.input_sync import starting_text
from scheduling.dashboard.widgets.text import plain, plain_label
from scheduling.wording.names import shorten

_LONGEST_CAUSE = 300


@dataclass(frozen=True)
class TypedInput:
    """`current` gives the value as text. `accept` takes a new text, or raises `InvalidInputError`.

    Boxes of one `name` show the same value, and the same refusal.
    """

    name: str
    label: str
    current: Callable[[], str]
    accept: Callable[[str], None]
    home: waiting.Home | None = None
    mark: str = ""  # It follows the label on the box, but not in a refusal.

    def draw(self, key: str, box: Callable[..., object] = st.text_input, **look: Any) -> None:
        self._try_again()
        refused = waiting.held(self.name)
        text = starting_text(key, (refused.text if refused else self.current()) or "")
        label = plain_label(self.label) + self.mark
        box(label, text, key=key, on_change=lambda: self.enter(st.session_state[key]), **look)

    def enter(self, text: str) -> None:
        if is_echo():
            return
        try:
            self.accept(text)
        except InvalidInputError as error:
            problem = Problem(self.label, shorten(error.problems[0].cause, _LONGEST_CAUSE))
            edit = waiting.Waiting((problem,), page_case(), self.current(), self.current, self.home, text)
            waiting.hold(self.name, edit)
        else:
            waiting.discard(self.name)

    def _try_again(self) -> None:
        """The cure can lie in another field, such as the currency or the time unit."""
        refused = waiting.held(self.name)
        if refused and refused.text is not None and refused.case != page_case():
            self.enter(refused.text)
            if (now := waiting.held(self.name)) is None or now.problems != refused.problems:
                st.rerun()  # What stands above was drawn without it.


def show_why_refused(name: str, key: str = "") -> None:
    """Below the box of this `name`, or below its row. A second box of the name gives its own `key`."""
    # The container is always there, or the inputs below would move and lose their focus.
    with st.container(gap="xxsmall"):
        if refused := waiting.held(name):
            st.error(plain(f"{refused.problems[0]}."))
            discard = partial(waiting.discard, name)
            st.button("Discard this edit", f"{key or name}_discard", on_click=discard, icon=":material/undo:")
