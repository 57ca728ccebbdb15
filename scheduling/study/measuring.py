"""One instance in, one row of results out."""

import random
import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheduling.common.control import Control, InnerStop
from scheduling.common.errors import BrokenPlanError
from scheduling.common.kernel import warm_up
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.checker import check_plan
from scheduling.interstage.deal.picks import mechanism2
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Coordination, Outcome
from scheduling.interstage.scenarios import solve
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.study.design import Instance
from scheduling.study.ties import CheapestDeliveries

Row = dict[str, Any]

TIE_RULES = ("arbitrary", "slowest")
_PLANS = ("benchmark", "negotiated", "manufacturer_first", "3pl_first")
_TIE_FIGURES = ("makespan", "negotiated_cost", "3pl_first_makespan", "3pl_first_cost")
COLUMNS: dict[str, type] = {
    **dict.fromkeys(Instance._fields, int),
    "express_size": float,
    "promise": str,
    "case_seed": int,
    "time_limit": float,
    "status": str,
    **{f"{plan}_{figure}": int for plan in _PLANS for figure in ("makespan", "cost")},
    **{f"{plan}_{figure}_floor": int for plan in _PLANS[2:] for figure in ("makespan", "cost")},
    **{f"{rule}_{figure}": int for rule in TIE_RULES for figure in _TIE_FIGURES},
    **{f"{step}_seconds": float for step in ("benchmark", "negotiated", "mechanism2")},
}


def measure_all(instances: Sequence[Instance], time_limit: float, stop: threading.Event | None = None) -> list[Row]:
    """A worker's task."""
    warm_up(wait=True)
    return [measure(instance, time_limit, stop) for instance in instances]


def measure(instance: Instance, time_limit: float, stop: threading.Event | None = None) -> Row:
    """The status is optimal when every figure is proven, and that of the benchmark when it has no plan."""
    case = instance.case()
    row: Row = dict.fromkeys(COLUMNS) | instance._asdict() | {"case_seed": instance.seed, "time_limit": time_limit}
    benchmark = solve(case, "manufacturer-dominates", time_limit=time_limit, stop=stop)
    row |= {"status": benchmark.status.value, "benchmark_seconds": round(benchmark.seconds, 5)}
    if benchmark.plan is None:
        return row
    negotiated = solve(case, "3pl-negotiates", time_limit=time_limit, stop=stop)
    together = _until_picks_are_proven(case, benchmark, time_limit, stop)
    picks = together.mechanism2
    if benchmark.status is not Status.OPTIMAL or negotiated.plan is None or picks is None:
        return row | {"status": Status.UNKNOWN.value}  # Gains against an unproven benchmark would mean nothing.
    fastest, cheapest = picks.manufacturer_first, picks.provider_first
    for name, plan in zip(_PLANS, (benchmark.plan, negotiated.plan, fastest, cheapest), strict=True):
        row |= {f"{name}_makespan": int(plan.makespan), f"{name}_cost": int(plan.cost)}

    def least(figure: str, makespan: Number, cost: Number) -> int:
        within = [it for it in together.lower_front if it.makespan <= makespan and it.cost <= cost]
        return int(min((getattr(it, figure) for it in within), default=0))

    limit: Point = benchmark.plan
    row |= {
        "manufacturer_first_makespan_floor": least("makespan", limit.makespan, limit.cost),
        "manufacturer_first_cost_floor": least("cost", fastest.makespan, limit.cost),
        "3pl_first_makespan_floor": least("makespan", limit.makespan, cheapest.cost),
        "3pl_first_cost_floor": least("cost", limit.makespan, limit.cost),
        "negotiated_seconds": round(negotiated.seconds, 5),
        "mechanism2_seconds": round(together.seconds, 5),
    }
    ties, are_ties_proven = _under_other_ties(case, benchmark, together, instance.seed, time_limit, stop)
    is_proven = are_ties_proven and negotiated.status is picks.status is Status.OPTIMAL
    return row | ties | {"status": (Status.OPTIMAL if is_proven else Status.FEASIBLE).value}


def _until_picks_are_proven(
    case: InterstageCase, benchmark: Outcome, time_limit: float, study_stop: threading.Event | None
) -> Coordination:
    stop, proven = InnerStop(study_stop), []

    def watch(result: Coordination) -> None:
        if result.mechanism2 and result.mechanism2.status is Status.OPTIMAL:
            proven.append(result)
            stop.set()

    last = solve(case, "coordinate", benchmark=benchmark, time_limit=time_limit, stop=stop, on_progress=watch)
    return proven[0] if proven else last


def _under_other_ties(
    case: InterstageCase,
    benchmark: Outcome,
    together: Coordination,
    seed: int,
    time_limit: float,
    stop: threading.Event | None,
) -> tuple[Row, bool]:
    """Negotiating and the 3PL's pick again, with each other tie as the benchmark, and whether all that is proven.

    The manufacturer's pick stays as it is, since only the benchmark's cost limits it.
    """
    assert benchmark.plan
    ours, encoding = benchmark.plan, Encoding(case)
    deliveries, line = CheapestDeliveries(case, ours.sequence), Line.of(encoding.instance, encoding.instance.johnson)
    row: Row = {}
    is_proven = True
    for rule, plan in zip(TIE_RULES, (deliveries.drawn(random.Random(seed)), deliveries.slowest()), strict=True):
        faults = check_plan(case, plan, keep_promise=True)
        if faults or plan.cost != ours.cost or plan.makespan < ours.makespan:
            raise BrokenPlanError(f"{case.name}: the {rule} plan is no tie with the benchmark. {' '.join(faults[:3])}")
        with Control(time_limit, stop) as control:
            answer = line.cheapest(control, encoding.time.steps(plan.makespan))
        cost = encoding.money.value(answer.solution.cost) if answer.solution else plan.cost
        tie = replace(benchmark, plan=plan)
        picks = mechanism2(together, tie)
        if picks is None or picks.status is not Status.OPTIMAL:
            together = _until_picks_are_proven(case, tie, time_limit, stop)
            picks = together.mechanism2
        cheapest = picks.provider_first if picks else plan
        is_proven &= encoding.money.value(answer.floor) == cost and bool(picks and picks.status is Status.OPTIMAL)
        figures = (plan.makespan, cost, cheapest.makespan, cheapest.cost)
        row |= {f"{rule}_{name}": int(value) for name, value in zip(_TIE_FIGURES, figures, strict=True)}
    return row, is_proven
