"""What if it slips: the saving under delays, and the worth of time at which the deal stops paying."""

from fractions import Fraction

import numpy as np

from scheduling.common.numbers import Number, simplest
from scheduling.files.brief.cash import signed
from scheduling.files.brief.findings import Findings
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.deal.agreement import Deal
from scheduling.interstage.hours.open_arrays import Floats, OpenArrays
from scheduling.interstage.plan import Plan
from scheduling.interstage.replay import Delays, Replay
from scheduling.wording import deal, findings, replay, units


def under_delays(found: Findings, plan: Plan, delays: Delays) -> str:
    case, after = found.case, delays.replay(found.case, plan)
    if found.plan_before is None:
        return replay.replay_finding(case, after)
    before = delays.replay(case, found.plan_before)
    opening = (
        f"Both plans were replayed {delays.runs:,} times under the same delays, with work and travel times off by up "
        f"to {delays.percent}%."
    )
    sentences = [opening, _saving(case, found.deal, before, after) if found.deal else _finishes(case, before, after)]
    for mishap, risks in (
        ("A due date is missed", (after.due_risk, before.due_risk)),
        ("An order finds no vehicle", (after.stranded_risk, before.stranded_risk)),
    ):
        if any(risks):
            sentences.append(f"{mishap} in {replay.chance(risks[0])} of runs (no deal: {replay.chance(risks[1])}).")
    return " ".join(sentences)


def gains_by_run(case: InterstageCase, agreed: Deal, before: Replay, after: Replay) -> tuple[Floats, Floats]:
    """The manufacturer's and the 3PL's after the payment, in the runs in which both plans finish."""
    finished = np.isfinite(before.makespans) & np.isfinite(after.makespans)
    slow, fast = before.makespans[finished], after.makespans[finished]
    worked = OpenArrays(open_time(case, "m2"), float(np.max([slow, fast], initial=0)), 0).worked
    time = float(agreed.sharing.time_value) * (worked(slow) - worked(fast))
    unused = agreed.sharing.benchmark.cost - before.plan.cost  # A 3PL that dominates pays for its whole offer.
    transport = (before.costs - after.costs)[finished] + float(unused)
    return time + float(agreed.payment), transport - float(agreed.payment)


def _saving(case: InterstageCase, agreed: Deal, before: Replay, after: Replay) -> str:
    maker, carrier = gains_by_run(case, agreed, before, after)
    if not len(maker):
        return "In no run do both finish."
    savings = np.round(maker + carrier, 6)
    # The total is the sum of the rounded parts, so that it adds up on paper.
    parts = [_rounded(float(it.mean()), agreed.sharing.saving) for it in (maker, carrier)]
    low = _rounded(float(np.quantile(savings, 1 - replay.SAFE_SHARE)), agreed.sharing.saving)
    lost = float(np.mean(savings < 0))
    where = "The" if len(maker) == len(after.makespans) else "Where both finish, the"
    ending = f"in {replay.chance(lost)} of runs it turns into a loss"
    if not lost:
        ending = f"in {replay.SAFE_SHARE:.0%} of runs it is at least {units.money(case, low)}"
    return (
        f"{where} saving then averages {units.money(case, sum(parts))} (manufacturer {signed(case, parts[0])}, "
        f"3PL {signed(case, parts[1])}), and {ending}."
    )


def _rounded(amount: float, planned: Number) -> Number:
    """Cents would claim more than a replay knows, unless the sums are small."""
    return simplest(round(Fraction(amount), 0 if max(planned, -planned) >= 100 else 2))


def _finishes(case: InterstageCase, before: Replay, after: Replay) -> str:
    ends = [replay.finish(case, it, replay.SAFE_SHARE) for it in (after, before)]
    costs = [replay.mean_cost(case, it) for it in (after, before)]
    return (
        f"Then {replay.SAFE_SHARE:.0%} of runs finish {replay.within(case)} {ends[0]} (no deal: {ends[1]}), and "
        f"transport averages {costs[0]} (no deal: {costs[1]})."
    )


def break_even(found: Findings, agreed: Deal) -> str:
    """The 3PL's gain is all cash, so only the manufacturer's moves with the worth of time, whoever pays."""
    case, (maker, carrier), paid = found.case, found.parties, agreed.payment
    saved = findings.time_saved(case, agreed.plan, agreed.sharing.benchmark)
    if not saved:
        return "No gain depends on what time is worth."

    def limit(cash: Number) -> str:
        """Where this much cash and the worth of the time cancel out; empty if they never do."""
        return deal.rate(case, simplest(Fraction(-cash) / saved)) if cash * saved < 0 else ""

    joint, own = limit(agreed.sharing.surplus.provider_gain), limit(paid)
    together = f"The saving vanishes if time is worth {joint} or {'less' if saved > 0 else 'more'}."
    if saved > 0 and not agreed.sharing.surplus.provider_gain:
        together = "The saving vanishes only if time is worth nothing."
    elif not joint:
        together = f"There is {'a' if saved > 0 else 'no'} saving whatever time is worth."
    alone = f"{deal.capital(maker)} {'gains' if saved > 0 else 'loses'} at any worth"
    if own:
        who = f"{deal.capital(maker)}{', which pays,' if paid < 0 else ''}"
        alone = f"{who} gains only {'above' if saved > 0 else 'below'} {own}"
    return f"{together} {alone}" + (
        f". {deal.capital(carrier)}, which pays, has only cash at stake." if paid > 0 else "."
    )
