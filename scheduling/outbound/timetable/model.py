"""The model's parts, as the rest of the library finds them."""

from scheduling.outbound.model import COORDINATE, Model
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.checker import check_plan
from scheduling.outbound.timetable.generator import generate
from scheduling.outbound.timetable.solver import solve

TIMETABLE = Model("timetable", TimetableCase, (COORDINATE,), solve, check_plan, generate)
