"""The input for a count or a seed that is no part of the case."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE
from scheduling.common.records import quote
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import TypedInput


@dataclass(frozen=True)
class WholeNumber:
    label: str
    key: str
    least: int = 0
    most: int = LARGEST_VALUE
    help: str | None = None

    def ask(self, default: int, **look: Any) -> int | None:
        """A box that holds its own value, as in a form. The value is `None` while the box says what is wrong."""
        st.text_input(self.label, str(default), key=self.key, help=self.help, persist_state="session", **look)
        with st.container():
            try:
                return self._read(st.session_state[self.key])
            except InvalidInputError as error:
                st.error(plain(f"{error}."))
                return None

    def answer(self) -> int | None:
        """What `ask` will give, for a callback."""
        try:
            return self._read(st.session_state[self.key])
        except InvalidInputError:
            return None

    def edit(self, setting: Setting[int], **look: Any) -> None:
        """A box for a setting. The caller shows its refusal, by its key, where there is room."""
        box = TypedInput(self.key, self.label, lambda: str(setting.get()), lambda text: setting.set(self._read(text)))
        box.draw(self.key, help=self.help, **look)

    def _read(self, text: str) -> int:
        value = int(typed.read(self.label, text, typed.whole_number))
        if not self.least <= value <= self.most:
            raise InvalidInputError.at(self.label, f"found {quote(value)}, expected {self.least:,} to {self.most:,}")
        return value
