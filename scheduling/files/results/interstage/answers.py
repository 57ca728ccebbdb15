"""The fields of the interstage model's JSON answers."""

from scheduling.common.numbers import to_json
from scheduling.files.results.family import Answer
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Plan, Point, skips_closed_time
from scheduling.interstage.results import Coordination, Mechanism2, Outcome


def answer_fields(case: InterstageCase, result: Outcome | Coordination, deal: Deal | None) -> Answer:
    if isinstance(result, Outcome):
        return _outcome(result)
    has_a_deal = case.time_value is not None and (deal or not result.mechanism2)
    return _coordination(result) | ({"sharing": _sharing(deal.recommended) if deal else None} if has_a_deal else {})


def _outcome(outcome: Outcome) -> Answer:
    fields: Answer = {}
    if outcome.plan and outcome.point:
        fields = point_fields(outcome.point) | {"plan": plan_fields(outcome.plan)}
    if outcome.offer:
        fields["offer"] = plan_fields(outcome.offer)
    if outcome.bound:
        fields["bound"] = point_fields(outcome.bound)
    return fields


def _coordination(coordination: Coordination) -> Answer:
    deal = coordination.mechanism2
    return {
        "front": [plan_fields(plan) for plan in coordination.front],
        "mechanism2": _mechanism2(deal) if deal else None,
        "bound": [point_fields(point) for point in coordination.lower_front],
    }


def _mechanism2(deal: Mechanism2) -> Answer:
    return {
        "status": deal.status.value,
        "benchmark": point_fields(deal.benchmark),
        "manufacturer_first": plan_fields(deal.manufacturer_first),
        "3pl_first": plan_fields(deal.provider_first),
        "price_of_dominance": {"manufacturer": deal.manufacturer_price, "3pl": deal.provider_price},
    }


def _sharing(sharing: Sharing) -> Answer:
    amounts = {
        "saving": sharing.saving,
        "payment_min": sharing.payment_min,
        "payment_max": sharing.payment_max,
        "nash_payment": sharing.nash_payment,
        "saving_bound": sharing.saving_bound,
        "time_value": sharing.time_value,
        "power": sharing.surplus.power,
    }
    figures = {name: to_json(amount) for name, amount in amounts.items()}
    return {"status": sharing.status.value, **figures, **plan_fields(sharing.plan)}


def point_fields(point: Point) -> Answer:
    working = {"working_time": to_json(point.working_time)} if skips_closed_time(point) else {}
    return {"makespan": to_json(point.makespan), "cost": to_json(point.cost), **working}


def plan_fields(plan: Plan) -> Answer:
    trips = [
        {"mode": trip.mode, "departs": to_json(trip.departs), "orders": list(trip.orders)}
        | ({"loads": list(trip.loads)} if trip.loads else {})
        for trip in plan.trips
    ]
    return point_fields(plan) | {"sequence": list(plan.sequence), "trips": trips}
