"""The inputs that take a file or text, and the panel that asks about it and reports on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic
from uuid import uuid4

import streamlit as st

from scheduling.dashboard.background import allowance
from scheduling.dashboard.editor.uploads import report
from scheduling.dashboard.editor.uploads.reading import Reader, Source, Subject, Upload


@dataclass
class _Visit(Generic[Subject]):
    """An upload, and the cases before and after it. The two are the same object until it changes the case."""

    upload: Upload[Subject]
    before: Subject
    after: Subject
    key: str


@dataclass(frozen=True)
class Intake(Generic[Subject]):
    """Brings files and text into a model's case. Draw any of its inputs, then `panel`.

    `adopt(action, case)` makes a case the current one, and `take_back()` reverses the last `adopt`.
    """

    key: str
    read: Reader[Subject]
    current: Callable[[], Subject]
    adopt: Callable[[str, Subject], None]
    take_back: Callable[[], None]

    def file_input(self, label: str, *, help: str) -> None:
        # A new key empties the uploader, so that a corrected file can be dropped on it straight away.
        key = st.session_state.setdefault(f"{self.key}_uploader", f"{self.key}_file")
        # No list of endings: files are known by their content.
        st.file_uploader(label, help=help, key=key, on_change=self._uploaded, args=(key,))

    def paste_input(self, label: str, *, placeholder: str) -> None:
        """A button that opens a box for text. The text stays there, so that a fault in it can be mended."""
        popover = st.popover("Paste", icon=":material/content_paste:", key=f"{self.key}_pasting", on_change="rerun")
        with popover, st.form(f"{self.key}_paste_form", border=False, width=440):
            st.text_area(label, placeholder=placeholder, height=200, key=f"{self.key}_text", persist_state="session")
            st.form_submit_button("Read the text", type="primary", key=f"{self.key}_paste", on_click=self._pasted)

    def receive(self, source: Source) -> None:
        """Start on a source, from a callback."""
        case = self.current()
        visit = st.session_state[self.key] = _Visit(Upload(source), case, case, f"{self.key}_{uuid4().hex}")
        with allowance.one_at_a_time():
            visit.upload.attempt(self.read, case)
        self._settle(visit)

    def close(self) -> None:
        st.session_state.pop(self.key, None)

    def panel(self) -> None:
        # The slot is always there, or the widgets below would move and lose their focus.
        slot = st.empty()
        if (visit := st.session_state.get(self.key)) is None:
            return
        upload = visit.upload
        with slot.container(border=True, key=f"{self.key}_panel"):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                report.heading(upload)
                label = "Cancel" if upload.question else "Close"
                st.button(label, icon=":material/close:", type="tertiary", key=f"{self.key}_close", on_click=self.close)
            # Reading again would throw away what was edited since.
            edited = upload.reading is not None and self.current() is not visit.after
            asked, told = st.columns(2, gap="medium") if upload.questions() else (st.empty(), st.container())
            with asked:
                report.questions(upload, visit.key, partial(self._answered, visit), locked=edited)
            with told:
                if upload.problems:
                    report.faults(upload.problems)
                if upload.reading:
                    report.way_there(upload.reading)
                    report.cautions(upload.reading)
            if upload.reading:
                # Below the questions, unless that would leave the other half empty.
                with asked if upload.questions() and upload.reading.cautions else told:
                    report.understood(upload.reading, abreast=not upload.questions())

    def _uploaded(self, key: str) -> None:
        if (file := st.session_state[key]) is not None:
            st.session_state[f"{self.key}_uploader"] = f"{self.key}_file_{uuid4().hex}"
            self.receive(Source(file.name, file.getvalue()))

    def _pasted(self) -> None:
        st.session_state[f"{self.key}_pasting"] = False
        self.receive(Source("", st.session_state[f"{self.key}_text"]))

    def _answered(self, visit: _Visit[Subject], step: int, value: str) -> None:
        if visit.after is not visit.before and self.current() is visit.after:
            self.take_back()
        with allowance.one_at_a_time():
            visit.upload.answer(step, value, self.read, self.current())
        self._settle(visit)

    def _settle(self, visit: _Visit[Subject]) -> None:
        visit.before = self.current()
        if reading := visit.upload.reading:
            self.adopt(f"read {report.source_name(visit.upload.source)}", reading.case)
        visit.after = self.current()
