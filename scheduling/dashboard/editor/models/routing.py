"""What the packaging plant adds to the editor: travel times from the customers' positions."""

from dataclasses import replace

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Matrix
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.model_editor import ModelEditor
from scheduling.dashboard.editor.tables import with_notes
from scheduling.dashboard.widgets import typed
from scheduling.files.cases.routing.distances import with_travel
from scheduling.files.cases.routing.layout import TRAVEL
from scheduling.files.cases.routing.parts import Parts
from scheduling.outbound.routing.case import RoutingCase

_SPEED = "routing_speed"


class _RoutingEditor(ModelEditor):
    def below_matrix(self, matrix: Matrix) -> None:
        if matrix is TRAVEL:
            _from_positions()


def _from_positions() -> None:
    def computed(case: RoutingCase) -> Case:
        speed = typed.read("Speed", st.session_state[_SPEED], typed.number)
        try:
            parts, note = with_travel(replace(Parts.of(case), travel={}), speed, case.time_unit)
        except InvalidInputError as error:
            raise error.within("Speed") from None
        return with_notes(case.replace(travel=parts.travel), [note])

    def compute() -> None:
        attempt(_SPEED, "compute the travel times", computed, inputs=[_SPEED])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        meaning = (
            "In the unit of X and Y under Customers. If the time unit is not one such as h or min, it is per unit."
        )
        st.text_input("Speed (distance per hour)", "60", key=_SPEED, help=meaning, width=220, persist_state="session")
        st.button("Compute all from the positions", key="routing_compute", on_click=compute)
    show_refusal(_SPEED)


EDITOR = _RoutingEditor
