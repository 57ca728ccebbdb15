"""Timetabled shipping on tight cases with 20 departures, beside a plain CP-SAT model. Both use one core.

Times run from 1 to 100. The 12 settings combine 1, 1.3 or 2 places an order, two ranges of due dates, and weights that
are random or rise with the time.
"""

import argparse
import statistics
import time
from dataclasses import dataclass
from itertools import product

from against import Work, add_against_option, compare
from ortools.sat.python import cp_model

from scheduling import solve
from scheduling.common.control import Control
from scheduling.common.cp_sat import run_cp_sat
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.generator import generate

SETTINGS = list(product((1.0, 1.3, 2.0), (0.05, 0.3), (False, True)))  # room, tightness, correlated


@dataclass(frozen=True)
class Answer:
    figures: tuple[float, float] | None
    is_proven: bool
    gap: float
    seconds: float


def ours(case: TimetableCase, limit: float) -> Answer:
    result = solve(case, "coordinate", time_limit=limit)
    assert result.plan
    figures = (result.plan.late_weight, result.plan.vehicles)
    return Answer(figures, result.status == "optimal", result.gap or 0, result.seconds)


def plain(case: TimetableCase, limit: float) -> Answer:
    """One variable for each order and departure. A unit of late weight outweighs all vehicles."""
    began, model, unit = time.perf_counter(), cp_model.CpModel(), len(case.orders) + 1
    takes = [[model.new_bool_var("") for _ in case.orders] for _ in case.departures]
    fleet = [model.new_int_var(0, departure.vehicles or 0, "") for departure in case.departures]
    for options in zip(*takes, strict=True):
        model.add_exactly_one(options)
    work, late = [], []
    for departure, row, vehicles in zip(case.departures, takes, fleet, strict=True):
        work += [int(order.processing) * taken for order, taken in zip(case.orders, row, strict=True)]
        late += [int(it.weight) * x for it, x in zip(case.orders, row, strict=True) if (it.due or 0) < departure.time]
        model.add(sum(work) <= int(departure.time))
        model.add(sum(row) <= (case.capacity or unit) * vehicles)
    model.minimize(unit * sum(late) + sum(fleet))
    with Control(limit) as control:
        solver, status = run_cp_sat(control, model)
    seconds = time.perf_counter() - began
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, False, 1, seconds)
    figures = divmod(round(solver.objective_value), unit)
    return Answer(figures, status == cp_model.OPTIMAL, 1 - solver.best_objective_bound // unit / figures[0], seconds)


def print_row(count: int, method: str, answers: list[Answer]) -> None:
    seconds = [answer.seconds for answer in answers]
    print(
        f"| {count:,} | {method} | {len(answers)} | {sum(it.figures is not None for it in answers)} "
        f"| {sum(it.is_proven for it in answers)} | {max(it.gap for it in answers):.2%} "
        f"| {statistics.median(seconds):.2f} | {max(seconds):.2f} |",
        flush=True,
    )


def tight_cases(count: int, repeats: int) -> list[TimetableCase]:
    return [
        generate(count, seed, departures=20, room=room, tightness=tightness, correlated=correlated)
        for seed, (room, tightness, correlated) in enumerate(SETTINGS * repeats)
    ]


def main(seeds: int) -> None:
    print(
        "| Orders | Method | Cases | With a plan | Proven | Worst gap | Median, s | Longest, s |\n" + "|---" * 8 + "|"
    )
    for count, limit, repeats, compared in ((200, 10, seeds, range(12)), (1_000, 30, 1, (0, 7, 10))):
        cases = tight_cases(count, repeats)
        answers = [ours(case, limit) for case in cases]
        assert all(answer.figures and answer.figures[0] > 0 for answer in answers), "a case has no late order"
        print_row(count, "Interstage", answers)
        own, others = [answers[index] for index in compared], [plain(cases[index], limit) for index in compared]
        for first, second in ((own, others), (others, own)):
            for one, other in zip(first, second, strict=True):
                assert not (one.is_proven and one.figures and other.figures and other.figures < one.figures)
        print_row(count, "Interstage, compared cases", own)
        print_row(count, "Plain CP-SAT, compared cases", others)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="cases of 200 orders for each of the 12 settings")
    add_against_option(parser)
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against, [Work("200 orders", tight_cases(200, arguments.seeds), "coordinate")])
    else:
        main(arguments.seeds)
