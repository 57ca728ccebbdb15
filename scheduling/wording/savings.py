"""The sentences and the table that go with a deal: other worths of time, compromises, and moving between the picks."""

from collections.abc import Sequence

from scheduling.common.numbers import Number, to_lossless_json
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.compromise import Compromises
from scheduling.interstage.deal.savings import BestPlan, compensation
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Mechanism2, Outcome, Scenario
from scheduling.wording import deal, findings, names, units
from scheduling.wording.tables import Row

METHOD = """\
The **joint saving** of a plan is what its finish time is worth to the manufacturer plus what it saves the 3PL, both
against the benchmark. The deal takes the efficient plan with the largest one. Of plans that save the same, it takes
one that needs no payment, then the soonest. Like all joint plans, it need not keep the promise.
A plan or a payment that you choose is kept with the case, and is what the brief prints.

A payment only divides the saving. The **fair payment** is Nash's: each party gets the share of the saving that matches
its bargaining power. At equal power it is also the Shapley split.

With no payment, only plans that hurt neither party count. The **Nash** plan has the largest product of the two gains,
weighted by bargaining power. The **Kalai-Smorodinsky** plan is the most even: each party's gain is measured as a share
of the most that it could gain, and the smaller share is as large as possible. Ties go to the more even plan, then to
the larger sum of shares, then to the sooner finish.
"""
COMPROMISES = (
    "Two rules for a fair plan, named after their authors. Nash's makes the product of the two gains as large as it "
    "can be. Kalai and Smorodinsky's brings both parties as evenly as it can towards the most that each could gain."
)


def no_benchmark(scenario: Scenario, outcome: Outcome | None) -> str:
    if outcome and outcome.status is Status.INFEASIBLE:
        return f"There is no saving to measure: no plan is possible {names.when(scenario)}, which is the benchmark."
    return f"There is no saving to measure yet: no plan has been found for {names.when(scenario)}."


def worth_range(case: InterstageCase, best: BestPlan) -> str:
    """Such as "when time is worth from €10 to €50 per hour"."""
    if best.high is None:
        return f"when time is worth {deal.rate(case, best.low)} or more" if best.low else "whatever time is worth"
    start = f"from {units.money(case, units.rate_figure(case, best.low))} to" if best.low else "up to"
    return f"when time is worth {start} {deal.rate(case, best.high)}"


def stability(case: InterstageCase, ranges: Sequence[BestPlan], time_value: Number, *, proven: bool) -> str:
    """How far the worth of time can be off before another plan is best."""
    best = [it for it in ranges if it.low <= time_value and (it.high is None or time_value <= it.high)]
    among = "" if proven else " of those found"
    if len(ranges) == 1:
        return f"One plan is both the soonest and the cheapest{among}, so it is best whatever time is worth."
    if len(best) > 1:
        return (
            f"At exactly {deal.rate(case, time_value)} the best plan{among} changes: below it, the one that "
            f"{_figures(case, best[0].plan)}; above it, the one that {_figures(case, best[1].plan)}."
        )
    return f"The plan that {_figures(case, best[0].plan)} is the best{among} {worth_range(case, best[0])}."


def worth_table(case: InterstageCase, ranges: Sequence[BestPlan]) -> list[Row]:
    """The ends are text, so that one such as 70/3 stays exact."""
    worth = f"{case.currency} per {units.rate_unit(case)}".strip()
    return [
        {
            units.with_unit("Best from", worth): _exactly(case, it.low),
            units.with_unit("Best up to", worth): "no limit" if it.high is None else _exactly(case, it.high),
            **_finish_cell(case, it.plan),
            units.with_unit(names.TRANSPORT_COST, case.currency): float(it.plan.cost),
        }
        for it in ranges
    ]


def without_money(case: InterstageCase, fair: Compromises) -> str:
    """The Nash and Kalai-Smorodinsky plans, and any tie that was settled."""
    nash, even, proven = fair.nash, fair.kalai_smorodinsky, fair.status is Status.OPTIMAL
    if (nash.makespan, nash.cost) == (fair.benchmark.makespan, fair.benchmark.cost):
        return f"Without a payment, no plan {'' if proven else 'found so far '}helps one party and spares the other."
    if nash == even:
        text = f"Nash's rule and Kalai and Smorodinsky's agree on the plan that {_gains(case, nash, fair)}."
    else:
        text = (
            f"Nash's rule picks the plan that {_gains(case, nash, fair)}. "
            f"Kalai and Smorodinsky's picks the one that {_gains(case, even, fair)}."
        )
    ties = {"Nash's rule": fair.nash_ties, "Kalai and Smorodinsky's rule": fair.kalai_smorodinsky_ties}
    if fair.nash_ties and fair.nash_ties == fair.kalai_smorodinsky_ties:
        ties = {"both rules": fair.nash_ties}
    for rule, others in ties.items():
        if others:
            rival = f"the plan that {_figures(case, others[0])} scores"
            text += f" By {rule}, {rival if len(others) == 1 else f'{len(others)} other plans score'} the same."
    if any(ties.values()):
        text += " A tie goes to the more even plan, then to the larger gains, then to the sooner finish."
    return text if proven else f"{text} This is not proven, and could change with a longer search."


def between_picks(case: InterstageCase, picks: Mechanism2, time_value: Number) -> str:
    """The third step of Mechanism 2."""
    so_far = "" if picks.status is Status.OPTIMAL else " The picks are not proven, so this could change."
    if (move := compensation(picks, time_value)) is None:
        return f"Both parties pick the same plan, so neither has to compensate the other.{so_far}"
    maker, carrier = names.manufacturer(case), names.provider(case)
    fast, cheap = picks.manufacturer_first, picks.provider_first
    least, most = units.money(case, move.payment_min), units.money(case, move.payment_max)
    limit = deal.rate(case, move.break_even or 0)
    opening = (
        f"Of the plans that hurt neither party, {maker} picks the one that {_figures(case, fast)}. The pick of "
        f"{carrier} is {findings.time_change(case, cheap, fast)} and costs {findings.cost_change(case, cheap, fast)}."
    )
    if move.break_even is None:
        verdict = f"No working time is lost, so the move pays whatever time is worth: {carrier} can offer up to {most}."
    elif time_value > move.break_even:
        verdict = (
            f"Moving there does not pay: {maker} would need {least}, and {carrier} can offer only {most}. "
            f"It pays only when time is worth less than {limit}."
        )
    elif time_value == move.break_even:
        verdict = f"At {limit} the move just breaks even: {carrier} would pay {maker} all {most} of its saving."
    else:
        amount = f"between {least} and {most}" if move.payment_min else f"up to {most}"
        verdict = f"To move there, {carrier} pays {maker} {amount}. The move stops paying once time is worth {limit}."
    return f"{opening} {verdict}{so_far}"


def _finish_cell(case: InterstageCase, point: Point) -> Row:
    if units.goes_by_the_clock(case):
        return {names.FINISH_TIME: units.finish(case, point.makespan)}
    return {units.with_unit(names.FINISH_TIME, case.time_unit): float(point.makespan)}


def _figures(case: InterstageCase, point: Point) -> str:
    is_counted = case.time_unit and not units.goes_by_the_clock(case)
    finish = f"after {units.time(case, point.makespan)}" if is_counted else units.moment(case, point.makespan)
    return f"finishes {finish} and costs {units.money(case, point.cost)}"


def _gains(case: InterstageCase, point: Point, fair: Compromises) -> str:
    return f"{_figures(case, point)} ({deal.difference(case, point, fair.benchmark)})"


def _exactly(case: InterstageCase, time_value: Number) -> str:
    value = units.rate_figure(case, time_value)
    written = to_lossless_json(value)
    return f"{units.number(value)} (exactly {written})" if isinstance(written, str) else f"{written:,}"
