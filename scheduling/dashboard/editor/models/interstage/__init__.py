"""What the interstage model adds to the editor."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, ClassVar

import streamlit as st

from scheduling.common.fields import Field
from scheduling.dashboard.editor.model_editor import Factor, ModelEditor
from scheduling.dashboard.editor.models.interstage import hours_tab, vehicles
from scheduling.dashboard.editor.models.interstage.reader import InterstageReader
from scheduling.dashboard.editor.term_inputs import term_input
from scheduling.interstage import generator


def _factor(label: str, values: Collection[Any], words: Sequence[str] = ()) -> Factor:
    return Factor(label, dict(zip(values, words or [str(value).capitalize() for value in values], strict=True)))


class _InterstageEditor(ModelEditor):
    reader = InterstageReader()
    factors: ClassVar = {
        "regular_capacity": _factor("Regular capacity", generator.REGULAR_CAPACITIES),
        "vehicles_per_departure": _factor("Vehicles per departure", generator.VEHICLES_PER_DEPARTURE),
        "express_size": _factor("Express vehicle", generator.EXPRESS_SIZES, ["Half the size", "Same size"]),
        "express_markup": _factor(
            "Price of an express place", generator.EXPRESS_MARKUPS, ["Same as regular", "Double"]
        ),
        "promise": _factor("Delivery promise", generator.PROMISES),
    }
    terms_title = vehicles.HOME.title
    first_tabs = ("Orders", hours_tab.HOME.title, terms_title)
    clock_limits = ("due",)
    without_timetable = "There is no timetable without regular vehicles. Switch them on under Vehicles."

    @property
    def page(self) -> str:
        return vehicles.HOME.page

    @property
    def sidebar_terms(self) -> list[Field]:
        return [self.form.term(path) for path in ("responsiveness", "regular.cost", "express.cost")]

    def edit_terms(self) -> None:
        vehicles.edit_vehicles()
        elsewhere = (*vehicles.MODES, "working_hours", "deal")
        others = [term for term in self.own_terms if term.path.partition(".")[0] not in elsewhere]
        with st.container(horizontal=True):
            for term in others:
                with st.container(width=290):
                    term_input(term, self.terms_home)

    def own_tabs(self) -> dict[str, Callable[[], None]]:
        return {hours_tab.HOME.title: hours_tab.edit_hours}

    def forget(self) -> None:
        vehicles.forget_withdrawn_modes()


EDITOR = _InterstageEditor
