"""The outbound models by name."""

from typing import Any

from scheduling.outbound.deadlines.model import DEADLINES
from scheduling.outbound.model import Model
from scheduling.outbound.rounds.model import ROUNDS
from scheduling.outbound.routing.model import ROUTING
from scheduling.outbound.timetable.model import TIMETABLE

_ALL: tuple[Model[Any, Any], ...] = (DEADLINES, TIMETABLE, ROUNDS, ROUTING)
MODELS = {model.name: model for model in _ALL}
