"""What is cash and what is not: each party's account, and the sum behind the worth of time."""

from fractions import Fraction

from scheduling.common.numbers import Number
from scheduling.files.brief.findings import Findings
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal
from scheduling.wording import deal, findings, units

COLUMNS = ("Transport", "Payment", "Cash in all", "Time, not cash", "Gain in all")


def signed(case: InterstageCase, amount: Number) -> str:
    sign = "+" if amount > 0 else "\N{MINUS SIGN}" if amount else ""
    return f"{sign}{units.money(case, max(amount, -amount))}"


def party_titles(case: InterstageCase) -> tuple[str, str]:
    return case.names.manufacturer or "Manufacturer", case.names.provider or "3PL"


def accounts(case: InterstageCase, agreed: Deal) -> list[tuple[str, list[str]]]:
    """For each party and for both, the change against no deal under each of the `COLUMNS`."""
    time, transport = agreed.sharing.surplus.gains(0)
    rows = (0, agreed.payment, time), (transport, -agreed.payment, 0), (transport, 0, time)
    return [
        (title, [signed(case, it) for it in (trips, paid, trips + paid, worth, trips + paid + worth)])
        for title, (trips, paid, worth) in zip((*party_titles(case), "Together"), rows, strict=True)
    ]


def worth_sum(found: Findings, agreed: Deal) -> str:
    case, sharing = found.case, agreed.sharing
    if not (saved := findings.time_saved(case, agreed.plan, sharing.benchmark)):
        return "No working time is saved or lost, so all of it is cash."
    length, rate = max(saved, -saved), units.rate_figure(case, sharing.time_value)
    # In the rate's own unit, so that a reader can repeat the sum on a calculator.
    count, total = round(Fraction(length, units.rate_scale(case)), 4), units.money(case, length * sharing.time_value)
    sign = "=" if units.money(case, count * round(Fraction(rate), 2)) == total else "\N{ALMOST EQUAL TO}"
    time = units.duration(case, length)
    if not time.startswith(f"{units.number(count)} "):
        time += f" ({units.count(count, units.rate_unit(case).removeprefix('working '))})"
    return (
        f"{'Working time' if units.counts_working_time(case) else 'Time'} {'saved' if saved > 0 else 'lost'}: "
        f"{time} \N{MULTIPLICATION SIGN} {deal.rate(case, sharing.time_value)} {sign} {total}."
    )


def worth_source(found: Findings) -> str:
    case = found.case
    source = "The case does not say where that rate comes from."
    if case.time_value is None:
        source = "Nobody has given that rate: it makes 1% of the time worth about 1% of the transport cost."
    elif case.time_value_source:
        source = f"Source of the rate: {case.time_value_source.rstrip('. ')}."
    return source + (" Only the second plant's open hours count." if units.counts_working_time(case) else "")
