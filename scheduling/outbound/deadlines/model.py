"""The model's parts, as the registry wants them."""

from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.deadlines.checker import check_plan
from scheduling.outbound.deadlines.generator import generate_case
from scheduling.outbound.deadlines.scenarios import solve
from scheduling.outbound.model import COORDINATE, SEPARATE, Model

DEADLINES = Model("deadlines", DeadlinesCase, (SEPARATE, COORDINATE), solve, check_plan, generate_case)
