"""Why a tight promise costs trips."""

from fractions import Fraction

from scheduling.charts.lessons import trip_bill_chart
from scheduling.common.numbers import Number, simplest
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase, load_unit
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Scenario
from scheduling.teaching.lessons.lesson import (
    Estimate,
    Lesson,
    Needs,
    Results,
    UnfitCaseError,
    Worked,
    all_proven,
    finishing,
    no_effect,
    plan_of,
    sign,
)
from scheduling.wording import findings, loads, units

_STRETCHES: dict[str, Number] = {"half": Fraction(1, 2), "now": 1, "longer": Fraction(3, 2), "double": 2}


def promise_of(case: InterstageCase) -> Number:
    if case.responsiveness is None:
        raise UnfitCaseError("It has no delivery promise. You can type one in the sidebar.")
    return case.responsiveness


def _needs(case: InterstageCase) -> Needs:
    promise = promise_of(case)
    promises = {name: simplest(promise * stretch) for name, stretch in _STRETCHES.items()}
    # The case's own promise is valid, so a variant needs no new check of its digits or size.
    return {
        name: (case.model_copy(update={"responsiveness": value}), Scenario.MANUFACTURER_DOMINATES)
        for name, value in {**promises, "none": None}.items()
    }


def _fleet(case: InterstageCase) -> list[dict[str, str]]:
    return [
        {
            "mode": mode,
            "price": units.money(case, terms.cost),
            "load": f"up to {loads.amount(case, terms.capacity)}" if terms.capacity else "any load",
            "travel": units.duration(case, terms.travel),
        }
        for mode, terms in (("regular", case.regular), ("express", case.express))
        if terms
    ]


def _work(case: InterstageCase, results: Results) -> Worked:
    now, free, proven = plan_of(results["now"]), plan_of(results["none"]), all_proven(results)
    if free.cost >= now.cost:
        raise no_effect(proven, "the promise costs nothing: transport is no cheaper without it")
    if free.sequence != now.sequence:
        raise UnfitCaseError("Here the due dates make the manufacturer change its sequence along with the promise.")
    carried = sum(order.size for order in case.orders)
    rows: dict[str, Plan | str] = {}
    for name, (variant, _) in _needs(case).items():
        label = "No promise" if variant.responsiveness is None else units.time(case, variant.responsiveness)
        missing = "Impossible" if results[name].status is Status.INFEASIBLE else "No plan found"
        rows[f"{label} (now)" if name == "now" else label] = results[name].plan or missing
    return Worked(
        facts={
            "promise": units.duration(case, promise_of(case)),
            "fleet": _fleet(case),
            "trips_now": findings.trips_and_cost(case, now),
            "trips_free": findings.trips_and_cost(case, free),
            "finish": finishing(case, now.makespan),
            "cost": units.money(case, now.cost),
            "saving": units.money(case, now.cost - free.cost),
            "time_change": findings.time_change(case, free, now),
            "fewer": len(free.trips) < len(now.trips),
            "load_unit": load_unit(case),
            "load_now": units.number(round(carried / len(now.trips), 1)),
            "load_free": units.number(round(carried / len(free.trips), 1)),
        },
        right=[1 + sign(free.makespan - now.makespan)],
        estimate=Estimate("money", free.cost, now.cost),
        proven=proven,
        charts={"The trips that each promise needs": lambda: trip_bill_chart(case, rows)},
    )


LESSON = Lesson("promise", "Promise", _needs, _work)
