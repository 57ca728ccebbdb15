"""The ways to search for the front, and the cases that each can take."""

from collections.abc import Callable
from typing import Literal, get_args

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.errors import InvalidInputError
from scheduling.interstage.solvers.front.model_search import ModelSearch
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.front.week_search import search_for
from scheduling.interstage.solvers.instance import Instance

Method = Literal["auto", "milp", "cp-sat"]
METHODS: tuple[Method, ...] = get_args(Method)

# Past these sizes a general solver overruns the time limit while it builds and presolves its model.
_MOST_ORDERS = 100
_MOST_SLOTS = 200
# Past this many steps of time or money, floating-point tolerances could turn a MILP's proof into a guess.
_MOST_MILP_STEPS = 1_000_000
_MOST_CP_SAT_STEPS = 10**12


def why_unsuitable(instance: Instance, method: Method) -> str | None:
    """Why a method cannot take a case, as the end of a sentence that starts with the method's name."""
    if method == "auto":
        return None
    if not instance.is_plain:
        return "does not plan with working hours, sizes or due dates"
    if method == "cp-sat" and not has_cp_sat():
        return "needs OR-Tools, which is not installed"
    fleet = instance.fleet
    steps = max(instance.horizon, instance.size * max(fleet.regular_cost, fleet.express_cost))
    if instance.size > _MOST_ORDERS or len(fleet.slot_time) > _MOST_SLOTS:
        return f"takes at most {_MOST_ORDERS} orders and {_MOST_SLOTS} regular vehicles"
    if steps > (_MOST_MILP_STEPS if method == "milp" else _MOST_CP_SAT_STEPS):
        return "cannot compute exactly with times or prices of so many digits"
    if method == "milp" and fleet.regular_travel != fleet.express_travel:
        return "needs regular and express vehicles with the same travel time"
    if method == "milp" and fleet.express_vehicles:
        return "needs unlimited express vehicles"
    return None


def require_suitable(instance: Instance, method: Method) -> None:
    if cause := why_unsuitable(instance, method):
        raise InvalidInputError.at("method", f'"{method}" {cause}; "auto" takes every case')


def front_search(
    control: Control, instance: Instance, method: Method, on_change: Callable[[], None]
) -> FrontSearch | ModelSearch:
    # The general solvers take up to half a second to load, so they are imported only when chosen.
    if method == "milp":
        from scheduling.interstage.solvers.front import thesis_milp

        return ModelSearch(control, instance, on_change, thesis_milp.minimize)
    if method == "cp-sat":
        from scheduling.interstage.solvers import position_model

        return ModelSearch(control, instance, on_change, position_model.minimize)
    return search_for(control, instance, on_change)
