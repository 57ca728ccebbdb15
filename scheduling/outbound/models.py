"""The outbound models by name."""

from typing import Any

from scheduling.outbound.deadlines.model import DEADLINES
from scheduling.outbound.model import Model

_ALL: tuple[Model[Any, Any], ...] = (DEADLINES,)
MODELS = {model.name: model for model in _ALL}
