"""The outbound models by name."""

from typing import Any

from scheduling.outbound.model import Model

_ALL: tuple[Model[Any, Any], ...] = ()
MODELS = {model.name: model for model in _ALL}
