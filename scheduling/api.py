"""The public API. `scheduling` offers each of these names, and tests/test_promises.py pins them."""

from scheduling.common.case import Case, Departure
from scheduling.common.errors import InvalidInputError, SchedulingError
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.files.cases.case_file import load_case, save_case
from scheduling.files.cases.orders import load_orders
from scheduling.generating import generate_case
from scheduling.interstage.case import Express, InterstageCase, Names, Order, Pin, Regular
from scheduling.interstage.deal.compromise import Compromises, compromises
from scheduling.interstage.deal.picks import mechanism2
from scheduling.interstage.deal.savings import BestPlan, Compensation, Sharing, best_plans, compensation, share_savings
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.working_hours import WorkingHours
from scheduling.interstage.plan import Plan, Point, Trip
from scheduling.interstage.replay import Replay, replay
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.interstage.what_if.changes import single_changes
from scheduling.interstage.what_if.promise import promise_curve
from scheduling.interstage.what_if.sweeps import saving_map, sweep
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.model import Result
from scheduling.outbound.rounds.case import RoundsCase, RoundsOrder
from scheduling.outbound.rounds.solver import best_rounds
from scheduling.outbound.routing.case import Machine, RoutingCase, RoutingOrder, VehicleType
from scheduling.outbound.timetable.case import TimetableCase, TimetableOrder
from scheduling.outbound.timetable.solver import TradeOff, trade_off
from scheduling.solving import check_plan, solve

__all__ = [
    "BestPlan",
    "Case",
    "Compensation",
    "Compromises",
    "Coordination",
    "DeadlineOrder",
    "DeadlinesCase",
    "Departure",
    "Express",
    "Hours",
    "InterstageCase",
    "InvalidInputError",
    "Machine",
    "Mechanism2",
    "Names",
    "Order",
    "Outcome",
    "Pin",
    "Plan",
    "Point",
    "Regular",
    "Replay",
    "Result",
    "RoundsCase",
    "RoundsOrder",
    "RoutingCase",
    "RoutingOrder",
    "Scenario",
    "SchedulingError",
    "Sharing",
    "Status",
    "Surplus",
    "TimetableCase",
    "TimetableOrder",
    "TradeOff",
    "Trip",
    "VehicleType",
    "WorkingHours",
    "best_plans",
    "best_rounds",
    "check_plan",
    "compensation",
    "compromises",
    "generate_case",
    "load_case",
    "load_orders",
    "mechanism2",
    "promise_curve",
    "replay",
    "save_case",
    "saving_map",
    "share_savings",
    "single_changes",
    "solve",
    "sweep",
    "trade_off",
]
