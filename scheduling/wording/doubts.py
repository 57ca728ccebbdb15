"""The reason, where one figure seems to contradict another. Each is judged by the plans, and empty when none is due."""

from collections.abc import Iterable

from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.wording import findings, names, units


def dominance_notes(case: InterstageCase, results: Iterable[Outcome | Coordination | None]) -> str:
    """Why a party that dominates does worse, by its own measure, than in another of these results."""
    outcomes: dict[Scenario, Outcome] = {}
    cheaper: dict[str, Plan] = {}
    for result in results:
        if isinstance(result, Outcome):
            outcomes[result.scenario] = result
            if result.plan and not result.offer:
                cheaper[f"“{names.TITLES[result.scenario]}”"] = result.plan
        elif result and result.front:
            if result.mechanism2:
                cheaper[f"the {names.PROVIDER_PICK}"] = result.mechanism2.provider_first
            cheaper[f"the cheapest joint plan ({units.money(case, result.front[-1].cost)})"] = result.front[-1]
    maker, carrier = outcomes.get(Scenario.MANUFACTURER_DOMINATES), outcomes.get(Scenario.PROVIDER_DOMINATES)
    if carrier is None:
        return ""
    return " ".join(filter(None, (_dearer(case, carrier, cheaper), _slower(case, maker, carrier) if maker else "")))


def price_of_dominance(case: InterstageCase, picks: Mechanism2) -> str:
    """What the two percentages measure, in this case's figures."""
    meaning = "The price of dominance is what a party loses if the other picks"
    fastest, cheapest = picks.manufacturer_first, picks.provider_first
    if fastest == cheapest:
        gains = (fastest.makespan, fastest.cost) != (picks.benchmark.makespan, picks.benchmark.cost)
        return f"{meaning}. Both pick the same plan, so it is 0%{', although that plan beats the benchmark' * gains}."
    return (
        f"{meaning}: {names.manufacturer(case)} finishes {findings.time_change(case, cheapest, fastest)}, "
        f"or {names.provider(case)} pays {findings.cost_change(case, fastest, cheapest)}."
    )


def _dearer(case: InterstageCase, outcome: Outcome, others: dict[str, Plan]) -> str:
    offer, answer = outcome.offer, outcome.plan
    if offer is None or answer is None:
        return ""
    if (name := next((name for name, plan in others.items() if plan.cost < offer.cost), None)) is None:
        return ""
    causes = []
    if case.responsiveness is not None and not findings.keeps_promise(case, others[name]):
        promise = units.duration(case, case.responsiveness)
        causes.append(f"its offer must keep the delivery promise of {promise}, which that plan waives")
    if answer.cost < offer.cost:
        causes.append("the 3PL pays for its whole offer, used or not")
    if outcome.status is not Status.OPTIMAL and not (outcome.bound and outcome.bound.cost >= offer.cost):
        causes.append("a longer search may find a cheaper offer")
    more = findings.cost_change(case, offer, others[name])
    return f"“{names.TITLES[outcome.scenario]}” costs {more} than {name}: {'; '.join(causes)}." if causes else ""


def _slower(case: InterstageCase, own: Outcome, other: Outcome) -> str:
    if not (own.plan and other.plan and other.plan.makespan < own.plan.makespan):
        return ""
    return (
        f"“{names.TITLES[own.scenario]}” finishes {findings.time_change(case, own.plan, other.plan)} than "
        f"“{names.TITLES[other.scenario]}”: its sequence is set with no regard to the trips."
    )
