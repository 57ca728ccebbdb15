"""Deals in which money changes hands. Nothing here solves anything: it all works on a solved front."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, show, simplest
from scheduling.common.records import quote
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.plan import Plan, Point, in_hours_like, point_of
from scheduling.interstage.results import Coordination, Mechanism2, Outcome


@dataclass(frozen=True, kw_only=True)
class Sharing:
    """The plan with the largest joint saving, and the payments from the 3PL to the manufacturer that go with it.

    A negative payment goes from the manufacturer to the 3PL. No plan saves more than `saving_bound` against this
    benchmark. The status is optimal when the saving reaches that bound and the benchmark is proven.
    """

    status: Status
    plan: Plan
    benchmark: Point
    is_benchmark_proven: bool
    time_value: Number
    surplus: Surplus
    saving_bound: Number

    @property
    def saving(self) -> Number:
        return self.surplus.saving

    @property
    def payment_min(self) -> Number:
        return self.surplus.payment_min

    @property
    def payment_max(self) -> Number:
        return self.surplus.payment_max

    @property
    def nash_payment(self) -> Number:
        return self.surplus.nash_payment


@dataclass(frozen=True)
class Compensation:
    """What the 3PL pays to move from the manufacturer's pick to its own.

    At a worth of time above `break_even` the least payment exceeds the most, and the move does not pay. It is `None`
    when only closed time lies between the two, so that the move pays whatever time is worth.
    """

    payment_min: Number
    payment_max: Number
    break_even: Number | None


@dataclass(frozen=True)
class BestPlan:
    """A plan that has the largest joint saving for each worth of time from `low` to `high`; `None` is no end."""

    plan: Plan
    low: Number
    high: Number | None


def share_savings(
    coordination: Coordination, benchmark: Outcome | Plan, time_value: Number | float, *, power: Number | float = 0.5
) -> Sharing | None:
    """The deal with the largest joint saving; `None` when the front or the benchmark has no plan.

    `time_value` (w) is the money that one unit of working time is worth to the manufacturer, and `power` (a) its
    bargaining power from 0 to 1. Of plans that save the same, one that needs no payment wins, then the soonest.
    """
    worth, weight = _worth(time_value), checked_power(power)
    if (found := benchmark_parts(coordination, benchmark)) is None:
        return None
    own_plan, before, is_proven = found

    def surplus(point: Point) -> Surplus:
        return _surplus(point, before, worth, weight)

    # The benchmark's plan comes first so that an equal one never replaces it.
    plan = max(
        (own_plan, *coordination.front), key=lambda it: (surplus(it).saving, is_no_worse(it, before), -it.makespan)
    )
    best = surplus(plan)
    bound = max(surplus(point).saving for point in (plan, *coordination.lower_front))
    return Sharing(
        status=Status.OPTIMAL if is_proven and bound == best.saving else Status.FEASIBLE,
        plan=plan,
        benchmark=before,
        is_benchmark_proven=is_proven,
        time_value=worth,
        surplus=best,
        saving_bound=bound,
    )


def sharing_of(best: Sharing, plan: Plan) -> Sharing:
    """The same terms with another plan. It is optimal only if it saves as much as the `best` one, which is."""
    surplus = _surplus(plan, best.benchmark, best.time_value, best.surplus.power)
    return replace(
        best, plan=plan, surplus=surplus, status=best.status if surplus.saving == best.saving else Status.FEASIBLE
    )


def compensation(picks: Mechanism2, time_value: Number | float) -> Compensation | None:
    """The third step of Mechanism 2; `None` when both parties pick the same plan."""
    worth = _worth(time_value)
    fast, cheap = picks.manufacturer_first, picks.provider_first
    if fast.makespan == cheap.makespan:
        return None
    return Compensation(
        payment_min=simplest(worth * (cheap.working_time - fast.working_time)),
        payment_max=simplest(fast.cost - cheap.cost),
        break_even=_break_even(fast, cheap) if fast.working_time < cheap.working_time else None,
    )


def best_plans(coordination: Coordination) -> tuple[BestPlan, ...]:
    """The best plan of the front for each worth of time from 0 up. It is the same for every benchmark.

    Neighbours tie where their ranges meet. A plan that is never the only best is left out.
    """
    found: list[BestPlan] = []
    for plan in reversed(coordination.front):
        if found and plan.working_time == found[-1].plan.working_time:
            continue  # It is dearer, and saves only closed time.
        while found and _break_even(plan, found[-1].plan) <= found[-1].low:
            found.pop()
        low: Number = 0
        if found:
            low = _break_even(plan, found[-1].plan)
            found[-1] = BestPlan(found[-1].plan, found[-1].low, low)
        found.append(BestPlan(plan, low, None))
    return tuple(found)


def time_value_of(case: InterstageCase) -> Number:
    """The case's worth of time, or else the assumed one."""
    return assumed_time_value(case) if case.time_value is None else case.time_value


def assumed_time_value(case: InterstageCase) -> Number:
    """A stand-in for a case with no worth of time, at which 1% of the time is worth about 1% of the transport cost.

    It is the price of carrying all orders in full vehicles, over the busier plant's work, to two digits. The first
    plant's work counts for as long as the second is open meanwhile.
    """
    count = sum(order.size for order in case.orders)
    costs = [mode.cost * math.ceil(count / (mode.capacity or count)) for mode in (case.regular, case.express) if mode]
    all_made = open_time(case, "m1").first(sum(order.m1 for order in case.orders))
    work = max(open_time(case, "m2").worked(all_made), sum(order.m2 for order in case.orders))
    if not work or not any(costs):
        return 1
    rate = Fraction(min(filter(None, costs))) / work
    return min(simplest(Fraction(f"{float(rate):.2g}")), LARGEST_VALUE)


def benchmark_parts(coordination: Coordination, benchmark: Outcome | Plan) -> tuple[Plan, Point, bool] | None:
    """The benchmark's plan, its figures, and whether they are final, as those of a given plan are.

    `None` when the front or the benchmark has no plan.
    """
    if not coordination.front:
        return None
    if isinstance(benchmark, Plan):
        plan = in_hours_like(coordination.front[0], benchmark)
        return plan, point_of(plan), True
    if not isinstance(benchmark, Outcome):
        raise InvalidInputError.at("benchmark", "expected a plan, or the solved outcome of a scenario with one plan")
    if benchmark.plan is None or benchmark.point is None:
        return None
    return benchmark.plan, benchmark.point, benchmark.status is Status.OPTIMAL


def checked_power(power: object) -> Number:
    return _within("power", power, 1)


def _surplus(point: Point, before: Point, worth: Number, power: Number) -> Surplus:
    gains = worth * (before.working_time - point.working_time), before.cost - point.cost
    return Surplus(simplest(gains[0]), simplest(gains[1]), power)


def _worth(time_value: object) -> Number:
    return _within("time_value", time_value, LARGEST_VALUE)


def _within(name: str, value: object, largest: int) -> Number:
    try:
        if 0 <= (number := exact(value)) <= largest:
            return number
    except ValueError:
        pass
    raise InvalidInputError.at(name, f"found {quote(value)}, expected a number from 0 to {show(largest)}")


def _break_even(fast: Point, cheap: Point) -> Number:
    return simplest(Fraction(fast.cost - cheap.cost) / (cheap.working_time - fast.working_time))
