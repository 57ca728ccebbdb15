"""The model, as shared code asks for it."""

from scheduling.common.model import example_case
from scheduling.common.numbers import Number
from scheduling.outbound.model import COORDINATE, SEPARATE, OutboundModel, Result
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.checker import check_plan
from scheduling.outbound.routing.generator import generate_case
from scheduling.outbound.routing.plan import RoutingPlan
from scheduling.outbound.routing.scenarios import solve


class _Routing(OutboundModel[RoutingCase, RoutingPlan]):
    def aims(self, plan: RoutingPlan, scenario: str) -> tuple[Number, ...]:
        return (plan.setup_cost, plan.transport_cost) if scenario == SEPARATE else (plan.value,)

    def open_label(self, result: Result[RoutingPlan]) -> str | None:
        # The cheapest setups can lead to dearer trips, so a separate plan has no one cost that it is closing in on.
        return "Not proven best" if result.scenario == SEPARATE else None


ROUTING = _Routing(
    title="Packaging plant",
    icon="package_2",
    plan_type=RoutingPlan,
    scenarios=(SEPARATE, COORDINATE),
    solver=solve,
    checker=check_plan,
    generator=generate_case,
    example=example_case(
        RoutingCase,
        ("customer", "quantity", "pallets", "unit_time", "window"),
        [
            ("Dairy", 40, 6, {"Press 1": 0.1, "Press 2": 0.15}, (8, 16)),
            ("Bakery", 30, 4, {"Press 1": 0.1}, (10, 18)),
            ("Dairy", 50, 8, {"Press 1": 0.12, "Press 2": 0.1}, (12, 24)),
        ],
        currency="€",
        setup_cost=80,
        unloading=0.25,
        max_trip=8,
        machines=[{"id": "Press 1"}, {"id": "Press 2", "release": 2}],
        customers=["Dairy", "Bakery"],
        vehicles=[
            {"id": "Van", "capacity": 10, "drop_cost": 20, "direct_cost": {"Dairy": 120, "Bakery": 150}},
            {"id": "Truck", "capacity": 24, "drop_cost": 35, "direct_cost": {"Dairy": 210, "Bakery": 260}},
        ],
        setup={
            "start": {"A-101": 0.5, "A-102": 1, "A-103": 0.5},
            "A-101": {"A-102": 1.5, "A-103": 0.25},
            "A-102": {"A-101": 1, "A-103": 1},
            "A-103": {"A-101": 0.5, "A-102": 2},
        },
        travel={"plant": {"Dairy": 1.5, "Bakery": 2}, "Dairy": {"Bakery": 1}, "Bakery": {"Dairy": 1.25}},
        positions={"plant": (0, 0), "Dairy": (80, 30), "Bakery": (115, -20)},
    ),
)
