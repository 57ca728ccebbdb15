"""Fair plans when no money changes hands."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.deal.picks import efficient, is_no_worse
from scheduling.interstage.deal.savings import benchmark_parts, checked_power
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Outcome

_FINEST_POWER = 1000  # The power's denominator becomes an exponent.


@dataclass(frozen=True, kw_only=True)
class Compromises:
    """Two bargaining solutions among the plans that are no worse than the benchmark for either party.

    Each `_ties` holds the other plans that score the same. The status is optimal when the benchmark and that part of
    the front are proven.
    """

    status: Status
    benchmark: Point
    nash: Plan
    nash_ties: tuple[Plan, ...]
    kalai_smorodinsky: Plan
    kalai_smorodinsky_ties: tuple[Plan, ...]


def compromises(
    coordination: Coordination, benchmark: Outcome | Plan, *, power: Number | float = 0.5
) -> Compromises | None:
    """The Nash and Kalai-Smorodinsky plans; `None` when the front or the benchmark has no plan.

    Nash's has the largest product of the two gains, weighted by the manufacturer's bargaining `power`. For Kalai and
    Smorodinsky's, each gain is a share of the most that the party could gain, and the smaller share is largest.
    Ties go to the larger smaller share, then the larger sum of shares (weighted, for Nash's), then the sooner finish.
    """
    weight = Fraction(checked_power(power)).limit_denominator(_FINEST_POWER)
    if (found := benchmark_parts(coordination, benchmark)) is None:
        return None
    own_plan, before, is_proven = found
    accepted = efficient([plan for plan in (own_plan, *coordination.front) if is_no_worse(plan, before)])
    most_time, most_money = before.working_time - accepted[0].working_time, before.cost - accepted[-1].cost

    def shares(plan: Plan) -> tuple[Fraction, Fraction]:
        time, money = before.working_time - plan.working_time, before.cost - plan.cost
        return _share(time, most_time), _share(money, most_money)

    def product(plan: Plan) -> Fraction:
        time, money = shares(plan)
        return time**weight.numerator * money ** (weight.denominator - weight.numerator)

    def best(score: Callable[[Plan], Fraction], lean: Fraction) -> list[Plan]:
        def rank(plan: Plan) -> tuple[Number, ...]:
            time, money = shares(plan)
            return -min(time, money), -(lean * time + (1 - lean) * money), plan.makespan

        top = max(scores := [score(plan) for plan in accepted])
        return sorted((plan for plan, value in zip(accepted, scores, strict=True) if value == top), key=rank)

    nash, *nash_ties = best(product, weight)
    even, *even_ties = best(lambda plan: min(shares(plan)), Fraction(1, 2))
    reached = {(plan.makespan, plan.cost) for plan in accepted}
    possible = {(bound.makespan, bound.cost) for bound in coordination.lower_front if is_no_worse(bound, before)}
    return Compromises(
        status=Status.OPTIMAL if is_proven and possible <= reached else Status.FEASIBLE,
        benchmark=before,
        nash=nash,
        nash_ties=tuple(nash_ties),
        kalai_smorodinsky=even,
        kalai_smorodinsky_ties=tuple(even_ties),
    )


def _share(gain: Number, most: Number) -> Fraction:
    """A party that can gain nothing has all that it could get."""
    return Fraction(gain) / most if most else Fraction(1)
