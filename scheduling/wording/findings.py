"""Each result's finding in one sentence. None claims a proof that the result does not have."""

from collections import Counter

from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.timeline import timeline
from scheduling.wording import names, units


def trip_mix(plan: Plan) -> str:
    """Such as "1 regular and 3 express trips"."""
    trips = Counter(trip.mode for trip in plan.trips)
    kinds = " and ".join(f"{trips[mode]:,} {mode}" for mode in sorted(trips, reverse=True))
    return f"{kinds} trip{'' if len(plan.trips) == 1 else 's'}"


def roles(case: InterstageCase) -> tuple[str, str]:
    """Who the two parties are and what each wants, for a reader who meets them for the first time."""
    maker, carrier = names.manufacturer(case), names.provider(case)
    maker = "The manufacturer" if maker == names.UNNAMED_MANUFACTURER else f"{maker}, the manufacturer,"
    carrier = "Its logistics provider" if carrier == names.UNNAMED_PROVIDER else f"Its logistics provider {carrier}"
    return f"{maker} wants to finish early.", f"{carrier} (the 3PL) wants cheap trips."


def trips_and_cost(case: InterstageCase, plan: Plan) -> str:
    return f"{trip_mix(plan)} for {'' if case.currency else 'a cost of '}{units.money(case, plan.cost)}"


def longest_delivery(case: InterstageCase, plan: Plan) -> Number:
    return max(order.arrives - order.m1_end for order in timeline(case, plan))


def keeps_promise(case: InterstageCase, plan: Plan) -> bool:
    """Whether or not its scenario asks it to."""
    return case.responsiveness is None or longest_delivery(case, plan) <= case.responsiveness


def promise_note(case: InterstageCase, plan: Plan) -> str:
    """Such as "promise of 12 h kept"."""
    if case.responsiveness is None:
        return "no promise made"
    return f"promise of {units.time(case, case.responsiveness)} {'kept' if keeps_promise(case, plan) else 'waived'}"


def offer_note(case: InterstageCase, offer: Plan) -> str:
    note = f"{trips_and_cost(case, offer)}, in the sequence that suits {names.provider(case)}."
    return note if case.responsiveness is None else f"{note} It keeps the delivery promise."


def answer_note(case: InterstageCase, offer: Plan, answer: Plan) -> str:
    """What the manufacturer makes of the offer."""
    notes = ["With those vehicles it finishes no sooner than in the offer."]
    if answer.makespan < offer.makespan:
        notes = [f"It rearranges the work on those vehicles and finishes {time_change(case, answer, offer)}."]
    if (spare := len(offer.trips) - len(answer.trips)) > 0:
        notes.append(f"It leaves {units.count(spare, 'trip')} unused, which {names.provider(case)} still pays for.")
    if not keeps_promise(case, answer):
        notes.append("By choosing these loads it waives the promise.")
    return " ".join(notes)


def time_saved(case: InterstageCase, point: Point, benchmark: Point) -> Number:
    """In the case's working time, which also holds for a point that was made by hand or for another variant."""
    second = open_time(case, "m2")
    return second.worked(benchmark.makespan) - second.worked(point.makespan)


def time_saved_share(case: InterstageCase, point: Point, benchmark: Point) -> float:
    return share(time_saved(case, point, benchmark), open_time(case, "m2").worked(benchmark.makespan))


def time_change(case: InterstageCase, point: Point, benchmark: Point) -> str:
    """Such as "3 h sooner" or "2 working hours later"; empty when nothing changes."""
    if not (change := point.makespan - benchmark.makespan):
        return ""
    length = f"{units.duration(case, max(change, -change))} of closed time"
    if saved := time_saved(case, point, benchmark):
        length = units.working_duration(case, max(saved, -saved))
    way = "later" if change > 0 else "sooner"
    return length.replace("of working time", f"{way} in working time") if "of working" in length else f"{length} {way}"


def cost_change(case: InterstageCase, point: Point, benchmark: Point) -> str:
    """Such as "€7 less"; empty when nothing changes."""
    change = point.cost - benchmark.cost
    return f"{units.money(case, max(change, -change))} {'more' if change > 0 else 'less'}" if change else ""


def outcome_finding(case: InterstageCase, outcome: Outcome, benchmark: Outcome | None = None) -> str:
    """The finding of a scenario with one plan. `benchmark` is the outcome when the manufacturer dominates."""
    point, before = outcome.point, benchmark.point if benchmark else None
    if point is None or outcome.plan is None:
        return _no_plan(outcome)
    if outcome.scenario is Scenario.MANUFACTURER_DOMINATES:
        return (
            f"When {names.manufacturer(case)} sets the sequence, work finishes {units.moment(case, point.makespan)} "
            f"and {names.provider(case)} pays {units.money(case, point.cost)} for {trip_mix(outcome.plan)}."
        )
    if outcome.scenario is Scenario.PROVIDER_DOMINATES:
        opening = f"When {names.provider(case)} decides which vehicles run, {_figures(case, point)}"
        return f"{opening}: {_against(case, point, before)}." if before else f"{opening}."
    if before is None and case.responsiveness is None:
        return f"{_capital(names.when(outcome.scenario))}, {_figures(case, point)}."
    if before is None:
        return f"With the delivery promise traded for a finish time, {_figures(case, point)}."
    return _negotiation(case, point, before, proven=outcome.status is Status.OPTIMAL)


def coordination_finding(
    case: InterstageCase, coordination: Coordination, benchmark: Scenario = Scenario.MANUFACTURER_DOMINATES
) -> str:
    """`benchmark` is the scenario that the coordination's Mechanism 2 was computed against."""
    picks = coordination.mechanism2
    if not coordination.front:
        return _no_plan(coordination)
    if picks is None:
        return f"Planning together with no delivery promise, {_span(case, coordination)}."
    sooner = time_change(case, picks.manufacturer_first, picks.benchmark)
    cheaper = picks.benchmark.cost - picks.provider_first.cost
    if not sooner and not cheaper:
        verdict = "helps" if picks.status is Status.OPTIMAL else "found so far helps"
        return (
            f"{_capital(names.when(benchmark))}, {_figures(case, picks.benchmark)}, "
            f"and no joint plan {verdict} one party without hurting the other."
        )
    one_plan = picks.manufacturer_first == picks.provider_first
    up_to = "" if one_plan else "up to "
    gains = [f"{names.manufacturer(case)} can finish {up_to}{sooner}"] if sooner else []
    gains += [f"{names.provider(case)} can save {up_to}{units.money(case, cheaper)}"] if cheaper else []
    return (
        f"Planning together, {(' and ' if one_plan else ', or ').join(gains)}, "
        f"with neither worse off than {names.when(benchmark)}."
    )


def _negotiation(case: InterstageCase, point: Point, before: Point, *, proven: bool) -> str:
    opening = "By trading the delivery promise for a finish time"
    if case.responsiveness is None:
        opening = "With no delivery promise to trade"
    still = "still " if point.makespan == before.makespan else ""
    finish = f"work {still}finishes {units.moment(case, point.makespan)}"
    if point.cost >= before.cost:
        verdict = "saves nothing" if proven else "has found no saving yet"
        return f"{opening}, {names.provider(case)} {verdict}: it pays {units.money(case, point.cost)} and {finish}."
    saving = units.percent(share(before.cost - point.cost, before.cost))
    return (
        f"{opening}, {names.provider(case)} cuts its cost by {saving}, from {units.money(case, before.cost)} "
        f"to {units.money(case, point.cost)}, and {finish}."
    )


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _no_plan(result: Outcome | Coordination) -> str:
    if result.status is Status.INFEASIBLE:
        return f"No plan is possible {names.when(result.scenario)}."
    return f"No plan has been found yet for {names.when(result.scenario)}."


def _figures(case: InterstageCase, point: Point) -> str:
    return f"work finishes {units.moment(case, point.makespan)} and transport costs {units.money(case, point.cost)}"


def _against(case: InterstageCase, point: Point, before: Point) -> str:
    changes = " and ".join(filter(None, [time_change(case, point, before), cost_change(case, point, before)]))
    return f"{f'{changes} than' if changes else 'the same as'} {names.when(Scenario.MANUFACTURER_DOMINATES)}"


def _span(case: InterstageCase, coordination: Coordination) -> str:
    fastest, cheapest = coordination.front[0], coordination.front[-1]
    if len(coordination.front) == 1:
        return _figures(case, fastest)
    return (
        f"the parties have {len(coordination.front):,} plans to choose from, between finishing "
        f"{units.moment(case, fastest.makespan)} for {units.money(case, fastest.cost)} and "
        f"{units.moment(case, cheapest.makespan)} for {units.money(case, cheapest.cost)}"
    )
