"""The one list of models, and the way to what a higher layer holds for each."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from scheduling.common.case import Case
from scheduling.common.model import Model
from scheduling.common.records import choice
from scheduling.interstage.model import INTERSTAGE
from scheduling.outbound.deadlines.model import DEADLINES
from scheduling.outbound.rounds.model import ROUNDS
from scheduling.outbound.routing.model import ROUTING
from scheduling.outbound.timetable.model import TIMETABLE

MODELS: dict[str, Model] = {model.name: model for model in (INTERSTAGE, DEADLINES, TIMETABLE, ROUNDS, ROUTING)}
DEFAULT_MODEL = INTERSTAGE.name  # That of a file which names none.


def model_of(case: Case) -> Model:
    return MODELS[case.model]


def model_named(name: str) -> Model:
    """For a name that a user gave."""
    return MODELS[choice("model", name, tuple(MODELS))]


def model_of_plan(plan: object) -> Model | None:
    return next((model for model in MODELS.values() if isinstance(plan, model.plan_type)), None)


@cache
def own_part(package: str, name: str) -> ModuleType | None:
    """The module that a package has for a model or else for its family, so that no package needs a list of models.

    For "rounds" in "scheduling.charts", that is the first of rounds, outbound.rounds and outbound that exists.
    """
    family = MODELS[name].family
    has_family = find_spec(f"{package}.{family}")
    inside = [f"{family}.{name}"] if has_family and has_family.submodule_search_locations else []
    found = (f"{package}.{it}" for it in (name, *inside, family) if find_spec(f"{package}.{it}"))
    return next(map(import_module, found), None)
