"""Variants of a case side by side: their outcomes as the cells of a table, and the finding."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.hours.working_hours import WorkingHours
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording import findings, names, units
from scheduling.wording.differences import differences
from scheduling.wording.status import status_label

HOW_IT_WORKS = """
A **pin** is a copy of the whole case under a name: its orders, vehicles, timetable and promise. Later edits leave it
as it is. Pins are saved in the case file, the workbook and the link.

Each variant is solved on its own, within the time limit in the sidebar. Changes are counted from the first column.
A **front** holds the plans that no other beats on both finish time and cost, so a front that lies lower and further
left gives both parties more to share.
"""


@dataclass(frozen=True)
class Variant:
    """A pin or the current case, with the results found so far."""

    name: str
    case: InterstageCase
    results: Mapping[Scenario, Outcome | Coordination | None]

    @property
    def coordination(self) -> Coordination | None:
        result = self.results.get(Scenario.COORDINATE)
        return result if isinstance(result, Coordination) else None

    def points(self, scenario: Scenario) -> Sequence[Point]:
        """The scenario's one outcome or its front; nothing where there is no plan."""
        result = self.results.get(scenario)
        if isinstance(result, Coordination):
            return result.front
        return [result.point] if result and result.point else []

    def has_units_of(self, other: "Variant") -> bool:
        return (self.case.time_unit, self.case.currency) == (other.case.time_unit, other.case.currency)


class Cell(NamedTuple):
    """`changes` are against the first variant, each with whether it is for the better."""

    text: str
    changes: tuple[tuple[str, bool], ...] = ()
    note: str = ""
    stands_out: bool = False


def difference_rows(cases: Sequence[InterstageCase]) -> dict[str, list[Cell]]:
    """The terms that differ. What is not as in the first case stands out."""
    found = differences(cases)
    return {title: [Cell(text, stands_out=text != texts[0]) for text in texts] for title, texts in found.items()}


def time_and_cost(case: InterstageCase, point: Point) -> str:
    """Such as "40 h · €31". Where no unit tells the two apart, a word does."""
    time, cost = units.finish(case, point.makespan), units.money(case, point.cost)
    return f"{time if case.time_unit else f'time {time}'} · {cost if case.currency else f'cost {cost}'}"


def outcome_rows(variants: Sequence[Variant]) -> dict[str, list[Cell]]:
    """A row for each scenario; coordinating has one for each end of its front."""
    rows: list[tuple[str, Scenario, int]] = [
        (names.TITLES[it], it, 0) for it in Scenario if it is not Scenario.COORDINATE
    ]
    rows += [("Coordinate: soonest", Scenario.COORDINATE, 0), ("Coordinate: cheapest", Scenario.COORDINATE, -1)]
    return {title: [_cell(it, variants[0], scenario, end) for it in variants] for title, scenario, end in rows}


def _cell(variant: Variant, first: Variant, scenario: Scenario, end: int) -> Cell:
    result, case = variant.results.get(scenario), variant.case
    if not (result and (points := variant.points(scenario))):
        return Cell(status_label(result) if result else "No plan found yet")
    point, changes = points[end], []
    if variant.has_units_of(first) and first.points(scenario):
        before = first.points(scenario)[end]
        # Working time cannot be compared between different hours, so there the change is in elapsed time.
        is_alike = (case.working_hours.m2, case.start) == (first.case.working_hours.m2, first.case.start)
        counted = case if is_alike else case.model_copy(update={"working_hours": WorkingHours()})
        changes.append((findings.time_change(counted, point, before), point.makespan < before.makespan))
        changes.append((findings.cost_change(case, point, before), point.cost < before.cost))
    note = "" if result.status is Status.OPTIMAL else status_label(result)
    return Cell(time_and_cost(case, point), tuple(change for change in changes if change[0]), note)


def all_proven(variants: Sequence[Variant], scenarios: Sequence[Scenario] = tuple(Scenario)) -> bool:
    results = (variant.results.get(scenario) for variant in variants for scenario in scenarios)
    return all(result and result.status in (Status.OPTIMAL, Status.INFEASIBLE) for result in results)


def variants_finding(variants: Sequence[Variant], benchmark: Scenario) -> str:
    """Which variant is soonest and which cheapest. All must have the same units."""
    return " ".join(filter(None, (_leaders(variants, scenario) for scenario in (benchmark, Scenario.COORDINATE))))


def _leaders(variants: Sequence[Variant], scenario: Scenario) -> str:
    solved, case = [it for it in variants if it.points(scenario)], variants[0].case
    opening = f"W{names.when(scenario)[1:]}" + (
        "" if all_proven(variants, [scenario]) else ", by the plans found so far"
    )
    if not solved:
        return f"{opening}, no variant has a plan."
    soonest, time = _least(solved, scenario, lambda point: point.makespan)
    cheapest, cost = _least(solved, scenario, lambda point: point.cost)
    when, price = units.finish(case, time), units.money(case, cost)
    if len(solved) == 1:
        return f"{opening}, only {_listed(solved)} has a plan."
    if scenario is Scenario.COORDINATE:
        best = [it for it in solved if all(_covers(it.points(scenario), other.points(scenario)) for other in solved)]
        if len(best) == len(variants):
            return f"{opening}, all have the same front."
        if best:
            return f"{opening}, {_listed(best)} can match or beat every plan of the rest."
        opening += ", the fronts cross"
        if len(soonest) == len(cheapest) == len(variants):
            return f"{opening}, so none is best throughout."
        opening += ":"
    else:
        opening += ","
    if len(soonest) == len(cheapest) == len(variants):
        return f"{opening} all finish as soon ({when}) and cost the same ({price})."

    def leading(group: Sequence[Variant], best: str, tie: str) -> str:
        return tie if len(group) == len(variants) else f"{_listed(group)} {'has' if len(group) == 1 else 'have'} {best}"

    finish = leading(soonest, "the soonest finish", "all can finish as soon")
    if soonest == cheapest:
        return f"{opening} {finish} ({when}) and the lowest cost ({price})."
    paying = leading(cheapest, "the lowest cost", "all can cost as little")
    return f"{opening} {finish} ({when}), and {paying} ({price})."


def _covers(front: Sequence[Point], other: Sequence[Point]) -> bool:
    return all(any(it.makespan <= point.makespan and it.cost <= point.cost for it in front) for point in other)


def _least(
    variants: Sequence[Variant], scenario: Scenario, measure: Callable[[Point], Number]
) -> tuple[list[Variant], Number]:
    values = [min(map(measure, variant.points(scenario))) for variant in variants]
    return [variant for variant, value in zip(variants, values, strict=True) if value == min(values)], min(values)


def _listed(variants: Sequence[Variant]) -> str:
    *others, last = (f"“{variant.name}”" for variant in variants)
    if len(others) > 1:
        return f"{len(variants)} variants"
    return " and ".join([*others, last])
