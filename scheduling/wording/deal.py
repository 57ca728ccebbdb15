"""A deal in plain words. A payment is never a signed number here: it says who pays whom."""

from scheduling.common.case import Case
from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import fair_payment
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Scenario
from scheduling.wording import findings, hours, names, units


def capital(text: str) -> str:
    """The start of a sentence. A party's own name keeps its spelling."""
    return f"T{text[1:]}" if text.startswith("the ") else text


def one_unit(case: InterstageCase) -> str:
    """What `case.time_value` and --time-value count, such as "working minute". Readers get `units.rate_unit`."""
    return f"{'working ' if units.counts_working_time(case) else ''}{units.singular(case)}"


def rate(case: InterstageCase, time_value: Number) -> str:
    """A worth of time, such as "€40 per hour"."""
    return units.rate(case, time_value)


def time_value_label(case: InterstageCase) -> str:
    return units.with_unit("Worth of time", f"{case.currency} per {units.rate_unit(case)}".strip())


def time_value_help(case: InterstageCase) -> str:
    return (
        f"What finishing one {units.rate_unit(case)} sooner is worth to {names.manufacturer(case)} (w): the overtime, "
        "penalties or idle plant that it avoids. Left empty, it is assumed that 1% of the finish time is worth about "
        f"1% of the transport cost. {hours.what_counts(case)}"
    ).strip()


def assumption(case: InterstageCase, time_value: Number) -> str:
    """For a case that gives no worth of time."""
    return (
        f"The case does not say what time is worth, so {rate(case, time_value)} is assumed: at that rate 1% of the "
        "finish time is worth about 1% of the transport cost."
    )


def payment(case: Case, amount: Number) -> str:
    """Such as "the 3PL pays the manufacturer €5"."""
    if not amount:
        return "no money changes hands"
    return f"{_direction(case, amount)} {units.money(case, max(amount, -amount))}"


def payer(amount: Number) -> str:
    """The direction alone, for a label."""
    return "3PL pays manufacturer" if amount > 0 else "manufacturer pays 3PL" if amount else "nobody pays"


def short_payment(case: Case, amount: Number) -> str:
    """Such as "3PL pays €5", for a slider or an axis."""
    if not amount:
        return "No payment"
    return f"{'3PL' if amount > 0 else 'Manufacturer'} pays {units.money(case, max(amount, -amount))}"


def payment_range(case: Case, surplus: Surplus) -> str:
    """The payments that leave neither party worse off, as a sentence."""
    low, high = surplus.payment_min, surplus.payment_max
    least, most = (units.money(case, size) for size in sorted((max(low, -low), max(high, -high))))
    if low == high:
        terms = payment(case, low)
    elif low < 0 < high:
        terms = (
            f"{_direction(case, low)} up to {units.money(case, -low)}, "
            f"or {_direction(case, high)} up to {units.money(case, high)}"
        )
    else:
        amount = f"between {least} and {most}" if low and high else f"up to {most}"
        terms = f"{_direction(case, low + high)} {amount}"
    return f"Neither is worse off if {terms}."


def verdict(case: Case, surplus: Surplus, amount: Number) -> str:
    """Who gains what at this payment, or who would walk away."""
    parties = names.manufacturer(case), names.provider(case)
    gains = list(zip(parties, surplus.gains(amount), strict=True))
    opening = f"If {payment(case, amount)}"
    for party, gain in gains:
        if gain < 0:
            return f"{opening}, {party} walks away: it is {units.money(case, -gain)} worse off than with no deal."
    parts = [f"{party} gains {units.money(case, gain) if gain else 'nothing'}" for party, gain in gains]
    return f"{opening}, {' and '.join(parts)}."


def saving(case: InterstageCase, sharing: Sharing) -> str:
    """The joint saving, with "at least" where only a better plan could change it."""
    is_floor = sharing.is_benchmark_proven and sharing.status is not Status.OPTIMAL
    return f"{'at least ' if is_floor else ''}{units.money(case, sharing.saving)}"


def benchmark_plan(sharing: Sharing, benchmark: Scenario | None) -> str:
    """`benchmark` is the scenario compared with; `None` for a given plan."""
    plan = f"the plan {names.when(benchmark)}" if benchmark else "today's plan"
    return plan if sharing.is_benchmark_proven else plan.replace("the plan", "the best plan found so far", 1)


def with_time_worth(case: InterstageCase, sharing: Sharing) -> str:
    return f"With time worth {rate(case, sharing.time_value) if sharing.time_value else 'nothing'}"


def finding(case: InterstageCase, sharing: Sharing, benchmark: Scenario | None = None) -> str:
    """The recommendation."""
    against, worth = benchmark_plan(sharing, benchmark), with_time_worth(case, sharing)
    if not sharing.saving:
        if sooner := findings.time_change(case, sharing.plan, sharing.benchmark):
            found = "there is" if sharing.status is Status.OPTIMAL else "the search has found"
            return f"{worth}, {found} no money to share. Still, one plan is as cheap as {against}, and {sooner}."
        if sharing.status is Status.OPTIMAL:
            return f"There is nothing to gain. {worth}, no plan is better for the two together than {against}."
        return f"No saving has been found so far. {worth}, none of the plans found beats {against}."
    manufacturer_gain, _ = sharing.surplus.gains(sharing.nash_payment)
    split = "For an even split"
    if 2 * manufacturer_gain != sharing.saving:
        split = f"To give {names.manufacturer(case)} {units.percent(share(manufacturer_gain, sharing.saving))} of it"
    return (
        f"{worth}, the two together save {saving(case, sharing)} against {against}. "
        f"{split}, {payment(case, fair_payment(sharing))}."
    )


def change(case: InterstageCase, sharing: Sharing) -> str:
    """Such as "2 h sooner, €7 less"."""
    return difference(case, sharing.plan, sharing.benchmark)


def difference(case: InterstageCase, point: Point, benchmark: Point) -> str:
    parts = (words(case, point, benchmark) for words in (findings.time_change, findings.cost_change))
    return ", ".join(filter(None, parts)) or "no change"


def proof_label(sharing: Sharing) -> str:
    if sharing.status is Status.OPTIMAL:
        return "Proven optimal"
    return "Not proven best" if sharing.is_benchmark_proven else "Benchmark not proven"


def proof(case: InterstageCase, sharing: Sharing) -> str:
    """What is proven about the saving."""
    if sharing.status is Status.OPTIMAL:
        return "It is proven that no plan has a larger joint saving at this worth of time."
    if sharing.is_benchmark_proven:
        most = units.money(case, sharing.saving_bound)
        return f"A better plan may exist. It is proven that none saves more than {most}."
    return "The benchmark is not proven, so the true saving could be smaller or larger than this."


def promise_note(case: InterstageCase, plan: Plan) -> str:
    """Empty unless the plan breaks the delivery promise."""
    longest = findings.longest_delivery(case, plan)
    if case.responsiveness is None or longest <= case.responsiveness:
        return ""
    return (
        f"The deal waives the delivery promise of {units.duration(case, case.responsiveness)}: "
        f"its longest delivery takes {units.duration(case, longest)}."
    )


def _direction(case: Case, amount: Number) -> str:
    maker, carrier = names.manufacturer(case), names.provider(case)
    return f"{carrier} pays {maker}" if amount > 0 else f"{maker} pays {carrier}"
