"""Interstage: scheduling production and transport between a manufacturer and its logistics provider.

The names in `__all__` are the public API. Everything else in the package may change.
"""

from scheduling.common.errors import InvalidInputError, SchedulingError
from scheduling.common.status import Status
from scheduling.files.case_file import load_case, save_case
from scheduling.interstage.bargaining import mechanism2
from scheduling.interstage.case import Departure, Express, InterstageCase, Names, Order, Regular
from scheduling.interstage.checker import check_plan
from scheduling.interstage.plan import Plan, Point, Trip
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.interstage.scenarios import solve
from scheduling.study.generator import generate_case

__all__ = [
    "Coordination",
    "Departure",
    "Express",
    "InterstageCase",
    "InvalidInputError",
    "Mechanism2",
    "Names",
    "Order",
    "Outcome",
    "Plan",
    "Point",
    "Regular",
    "Scenario",
    "SchedulingError",
    "Status",
    "Trip",
    "check_plan",
    "generate_case",
    "load_case",
    "mechanism2",
    "save_case",
    "solve",
]
