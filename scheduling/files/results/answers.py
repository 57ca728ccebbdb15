"""Results as JSON answers: what `interstage solve --json` prints. docs/command.md lists the fields."""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from scheduling.common.case import Case
from scheduling.common.numbers import to_json
from scheduling.common.status import Status
from scheduling.files.results.interstage.tables import AnyResult
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome
from scheduling.outbound.model import Result

Answer = dict[str, Any]


def answer(case: Case, result: AnyResult, sharing: Sharing | None = None) -> Answer:
    """A result as plain data, ready for `json.dumps`."""
    fields = _heading(case.name, case.model, result.scenario, result.status, result.seconds)
    if isinstance(result, Result):
        fields |= _outbound(result)
    else:
        fields |= _outcome(result) if isinstance(result, Outcome) else _coordination(result)
    values_time = isinstance(case, InterstageCase) and case.time_value is not None
    if isinstance(result, Coordination) and (sharing or not result.mechanism2) and values_time:
        fields["sharing"] = _sharing(sharing) if sharing else None
    if result.gap is not None:
        fields["gap"] = result.gap
    if result.reason:
        fields["reason"] = result.reason
    return fields


def invalid_answer(name: str, model: str | None, scenario: str, reason: str) -> Answer:
    """The answer for input that is not a case."""
    return _heading(name, model, scenario, Status.INVALID, 0.0) | {"reason": reason}


def _heading(name: str, model: str | None, scenario: str, status: Status, seconds: float) -> Answer:
    return {
        "name": name,
        "model": model,
        "scenario": str(scenario),
        "status": status.value,
        "seconds": round(seconds, 4),
    }


def _outbound(result: Result[Any]) -> Answer:
    fields = {**result.plan.figures, "plan": asdict(result.plan)} if result.plan else {}
    if result.bound is not None:
        fields["bound"] = result.bound
    return {key: _plain(value) for key, value in fields.items()}


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    return to_json(value) if isinstance(value, Fraction) else value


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
    return {"makespan": to_json(point.makespan), "cost": to_json(point.cost)}


def plan_fields(plan: Plan) -> Answer:
    trips = [{"mode": trip.mode, "departs": to_json(trip.departs), "orders": list(trip.orders)} for trip in plan.trips]
    return point_fields(plan) | {"sequence": list(plan.sequence), "trips": trips}
