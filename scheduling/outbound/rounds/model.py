"""The model's parts, as the rest of the library finds them."""

from scheduling.outbound.model import COORDINATE, Model
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.checker import check_plan
from scheduling.outbound.rounds.generator import generate
from scheduling.outbound.rounds.solver import solve

ROUNDS = Model("rounds", RoundsCase, (COORDINATE,), solve, check_plan, generate)
