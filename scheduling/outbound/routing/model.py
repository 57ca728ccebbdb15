"""The model's parts, as the registry wants them."""

from scheduling.outbound.model import COORDINATE, SEPARATE, Model
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.checker import check_plan
from scheduling.outbound.routing.generator import generate_case
from scheduling.outbound.routing.scenarios import solve

ROUTING = Model("routing", RoutingCase, (SEPARATE, COORDINATE), solve, check_plan, generate_case)
