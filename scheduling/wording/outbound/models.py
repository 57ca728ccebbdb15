"""The wording of the outbound models by name."""

from typing import Any

from scheduling.wording.outbound import deadlines, rounds, routing, timetable
from scheduling.wording.outbound.model import Wording

_WORDINGS: dict[str, Wording[Any, Any]] = {
    "deadlines": deadlines.WORDING,
    "timetable": timetable.WORDING,
    "rounds": rounds.WORDING,
    "routing": routing.WORDING,
}


def wording_of(model: str) -> Wording[Any, Any]:
    return _WORDINGS[model]
