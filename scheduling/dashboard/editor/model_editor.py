"""What a model may change in the editor. With nothing changed, all follows from the fields that it declares."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, ClassVar, NamedTuple

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.fields import Field, Matrix
from scheduling.dashboard.editor.term_inputs import term_inputs
from scheduling.dashboard.editor.uploads.case_reader import CaseReader
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import Form, form_of
from scheduling.models import own_part


class Factor(NamedTuple):
    """A choice that the model's generator takes, with the words for each value."""

    label: str
    choices: Mapping[Any, str]


class ModelEditor:
    """A model that needs more has a subclass, as `EDITOR`, in a module of its name under `editor.models`."""

    reader = CaseReader()
    factors: ClassVar[Mapping[str, Factor]] = {}
    terms_title = "Terms"
    first_tabs: tuple[str, ...] = ()
    clock_limits: tuple[str, ...] = ()  # The columns of latest times that are shown as dates, with no number.
    without_timetable = "This case has no timetable."

    def __init__(self, form: Form) -> None:
        self.form = form

    @property
    def page(self) -> str:
        """The address of the page that holds the editor."""
        return self.form.model.page

    @property
    def terms_home(self) -> Home:
        return Home(self.page, self.terms_title)

    @property
    def naming_terms(self) -> list[Field]:
        """Those that every case has: its names and units."""
        return [term for term in self.form.terms if term.path.partition(".")[0] in Case.model_fields]

    @property
    def own_terms(self) -> list[Field]:
        naming = self.naming_terms
        return [term for term in self.form.terms if term not in naming]

    @property
    def sidebar_terms(self) -> list[Field]:
        return self.own_terms

    def edit_terms(self) -> None:
        with st.container(width=360):
            term_inputs(self.own_terms, self.terms_home, stepped=True)

    def own_tabs(self) -> dict[str, Callable[[], None]]:
        """What to draw in further tabs, by title."""
        return {}

    def below_matrix(self, matrix: Matrix) -> None:
        """Draw other ways to fill it."""

    def forget(self) -> None:
        """Drop what was remembered of a case that has been replaced."""


@cache
def editor_of(model: str) -> ModelEditor:
    kind: type[ModelEditor] = getattr(own_part("scheduling.dashboard.editor.models", model), "EDITOR", ModelEditor)
    return kind(form_of(model))
