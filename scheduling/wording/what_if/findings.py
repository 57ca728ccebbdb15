"""The sentence that each view of the What if page starts with. Results may be partial."""

from collections.abc import Sequence

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.what_if.changes import Change
from scheduling.interstage.what_if.promise import PromiseCurve, Step
from scheduling.interstage.what_if.sweeps import SavingMap, Sweep
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording import findings, names, units
from scheduling.wording.what_if import figures, terms


def sweep_finding(case: InterstageCase, sweep: Sweep, time_value: Number) -> str:
    """About the first scenario that has a plan."""
    scenarios = list(sweep.trials[0].results)
    so_far = " so far" if len(sweep.trials) < len(sweep.values) else ""
    for scenario in scenarios:
        points = {
            trial.changes[sweep.term]: point
            for trial in sweep.trials
            if (point := figures.point(trial.results[scenario], time_value))
        }
        if points:
            break
    else:
        if all(figures.is_impossible(trial, scenario) for trial in sweep.trials for scenario in scenarios):
            return f"No plan exists for any of the values tried{so_far}."
        return f"No plan was found for any of the values tried{so_far}."
    costs, times = {point.cost for point in points.values()}, {point.makespan for point in points.values()}
    today = TERMS[sweep.term].current(case)
    now = None if today is None else points.get(today)

    # Of equally good values, the one that is nearest to today's.
    by_distance = sorted(points, key=lambda value: abs(float(value - (today or 0))))

    if now and len(costs) == len(times) == 1:
        gist = f"all plans found{so_far} have today's transport cost of {units.money(case, now.cost)} and finish time"
    elif now and min(costs) < now.cost:
        best = min(by_distance, key=lambda value: points[value].cost)
        gist = f"the transport cost falls from today's {units.money(case, now.cost)} to "
        gist += f"{units.money(case, min(costs))} with {terms.setting(case, sweep.term, best)}"
        if change := findings.time_change(case, points[best], now):
            gist += f", finishing {change}"
    elif now and min(times) < now.makespan:
        best = min(by_distance, key=lambda value: points[value].makespan)
        gist = f"no value tried{so_far} costs less than today's {units.money(case, now.cost)}, but the last order is "
        gist += f"finished {findings.time_change(case, points[best], now)} with "
        gist += terms.setting(case, sweep.term, best)
    elif now:
        gist = (
            f"no value tried{so_far} beats today's transport cost of {units.money(case, now.cost)} or its finish time"
        )
    else:
        gist = f"the values tried{so_far} give a transport cost of {units.money_range(case, min(costs), max(costs))} "
        gist += f"and a finish time of {units.finish_range(case, min(times), max(times))}"
    return f"{terms.sentence_case(names.when(scenario))}, {gist}{_where_impossible(case, sweep, scenario)}."


def _where_impossible(case: InterstageCase, sweep: Sweep, scenario: Scenario) -> str:
    values = [trial.changes[sweep.term] for trial in sweep.trials if figures.is_impossible(trial, scenario)]
    if len(values) > 1:
        return f"; no plan exists for {len(values)} of the {len(sweep.trials)} values"
    return f"; no plan exists with {terms.setting(case, sweep.term, values[0])}" if values else ""


def step_today(case: InterstageCase, curve: PromiseCurve) -> Step | None:
    """`None` where today's promise cannot be kept, or lies beyond the known part of the curve."""
    promise = case.responsiveness
    if curve.status is not Status.OPTIMAL and (promise is None or not curve.steps or promise > curve.steps[-1].promise):
        return None
    return next((step for step in reversed(curve.steps) if promise is None or step.promise <= promise), None)


def promise_finding(case: InterstageCase, curve: PromiseCurve) -> str:
    if not curve.steps:
        if curve.status is Status.INFEASIBLE:
            return "No promise can be kept, however long."
        return "No step of the curve was found."
    first, today, promise = curve.steps[0], step_today(case, curve), case.responsiveness
    provider = names.provider(case)
    tightest = f"the shortest promise that can be kept is {units.duration(case, first.promise)}"
    if promise is not None and promise < first.promise:
        return (
            f"Today's promise of {units.duration(case, promise)} cannot be kept: {tightest}, "
            f"for which {provider} pays {units.money(case, first.cost)}."
        )
    if today is None:
        return f"{terms.sentence_case(tightest)}, for which {provider} pays {units.money(case, first.cost)}."
    cost, free = units.money(case, today.cost), units.duration(case, today.promise)
    if promise is None:
        return f"With no promise {provider} pays {cost}, and it could promise {free} at no extra cost."
    start = f"With today's promise of {units.duration(case, promise)} {provider} pays {cost}"
    if later := next((step for step in curve.steps if step.promise > promise and step.cost < today.cost), None):
        start += f"; relaxing it to {units.duration(case, later.promise)} would save "
        start += units.money(case, today.cost - later.cost)
    elif curve.status is Status.OPTIMAL:
        start += "; no longer promise is cheaper"
    return f"{start}, and it could be tightened to {free} at no extra cost." if today.promise < promise else f"{start}."


def map_finding(case: InterstageCase, grid: SavingMap, time_value: Number) -> str:
    so_far = " so far" if len(grid.trials) < len(grid.across[1]) * len(grid.down[1]) else ""
    deals = [(trial, deal) for trial in grid.trials if (deal := figures.deal(trial, grid.benchmark, time_value))]
    if not deals:
        return f"None of the pairs tried{so_far} has a plan to compare with {names.when(grid.benchmark)}."
    trial, best = max(deals, key=lambda pair: pair[1].saving)
    if not best.saving:
        return f"No saving from coordinating was found for any of the pairs tried{so_far}."
    most = figures.qualifier(best) + units.money(case, best.saving)
    if len(deals) > 1 and all(deal.saving == best.saving for _, deal in deals):
        return f"Coordinating saves {most} for each pair tried{so_far} that has a plan."
    today = {term: TERMS[term].current(case) for term in trial.changes}
    now = next((deal for it, deal in deals if it.changes == today), None)
    if now and now.saving == best.saving:
        return f"Of the pairs tried{so_far}, none makes coordinating save more than today's terms do: {most}."
    against = f"; today it saves {figures.qualifier(now)}{units.money(case, now.saving)}" if now else ""
    return f"Coordinating saves most{so_far}, {most}, with {terms.settings(case, trial.changes)}{against}."


def helps(change: Change) -> bool:
    return (change.saving or 0) > 0 or (change.saving_without_deal or 0) > 0


def changes_finding(case: InterstageCase, ranked: Sequence[Change], *, complete: bool) -> str:
    so_far = "" if complete else " so far"
    if not ranked:
        return "No single change has been tried yet." if so_far else "This case has no term to improve by a small step."
    best = next(filter(helps, ranked), None)
    if best is None:
        if all(change.saving is None for change in ranked):
            return "There is no plan under today's terms to compare a change with."
        return f"None of the changes tried{so_far} was found to save anything."
    saving, rest = best.saving, " when they coordinate"
    if not saving or saving < 0:
        saving, rest = best.saving_without_deal, ", but only if they do not coordinate"
    return (
        f"Having {terms.setting(case, best.term, best.value)} would help most{so_far}: it saves both parties together "
        f"{'' if best.is_proven else 'about '}{units.money(case, saving or 0)}{rest}."
    )


def effect(case: InterstageCase, saving: Number | None, *, proven: bool) -> str:
    if saving is None:
        return "no plan to compare"
    if not saving:
        return "no change" if proven else "no change found"
    return f"{'saves' if saving > 0 else 'costs'} {'' if proven else 'about '}{units.money(case, max(saving, -saving))}"
