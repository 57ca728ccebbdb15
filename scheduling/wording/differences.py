"""What sets variants of a case apart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scheduling.common.case import Departure
from scheduling.common.numbers import Number, to_lossless_json
from scheduling.interstage.case import InterstageCase, Order
from scheduling.wording import names, units

_FEW = 4
_NOT_OFFERED = "not on offer"


class _Fact(NamedTuple):
    """`value` is what is compared, since `text` is rounded and shortened."""

    value: object
    text: str


def differences(cases: Sequence[InterstageCase]) -> dict[str, list[str]]:
    """For each term on which the cases do not all agree, what each one has. Pins are not compared."""
    facts = [dict(_facts(case)) for case in cases]
    absent, found = _Fact(_NOT_OFFERED, _NOT_OFFERED), {}
    for title in dict.fromkeys(title for fact in sorted(facts, key=len, reverse=True) for title in fact):
        row = [fact.get(title, absent) for fact in facts]
        if any(it.value != row[0].value for it in row):
            found[title] = _told_apart(row)
    return found


def summary(variant: InterstageCase, other: InterstageCase) -> str:
    """Such as "Delivery promise: 16 h; Express trip price: €90"."""
    found = differences([other, variant])
    return "; ".join(f"{title}: {texts[1]}" for title, texts in found.items()) or "The same as the current case"


def _told_apart(row: Sequence[_Fact]) -> list[str]:
    """Where different values would read the same, the later one says how it differs from the earlier."""
    texts = []
    for fact in row:
        twin = next(other for other in row if other.text == fact.text)
        texts.append(fact.text if twin.value == fact.value else f"{fact.text} ({_detail(fact.value, twin.value)})")
    return texts


def _detail(value: object, twin: object) -> str:
    if isinstance(value, Number):
        return f"exactly {to_lossless_json(value)}"
    if not (isinstance(value, tuple) and isinstance(twin, tuple) and isinstance(value[0], Order | Departure)):
        return "differs in detail"
    changed = len(set(value) - set(twin))
    return f"{changed:,} changed" if changed else "listed in another order"


def _facts(case: InterstageCase) -> Iterator[tuple[str, _Fact]]:
    def time(value: Number | None) -> _Fact:
        return _Fact(value, "none" if value is None else units.time(case, value))

    def limit(value: int | None, noun: str) -> _Fact:
        return _Fact(value, "unlimited" if value is None else units.count(value, noun))

    def text(value: str) -> _Fact:
        return _Fact(value, names.shorten(value, 60) or "none")

    yield "Delivery promise", time(case.responsiveness)
    for title, mode in (("Regular", case.regular), ("Express", case.express)):
        if mode:
            yield f"{title} trip price", _Fact(mode.cost, units.money(case, mode.cost))
            yield f"{title} capacity", limit(mode.capacity, "order")
            yield f"{title} travel time", time(mode.travel)
    if case.express:
        yield "Express return time", time(case.express.return_time)
        yield "Express fleet", limit(case.express.vehicles, "vehicle")
    if case.regular:
        departures = tuple(sorted(case.regular.departures, key=lambda it: it.time))
        yield "Timetable", _Fact(departures, _timetable(case, departures))
    m1, m2 = sum(order.m1 for order in case.orders), sum(order.m2 for order in case.orders)
    work = f"{units.number(m1)} + {units.time(case, m2)} of work"
    yield "Orders", _Fact(case.orders, f"{units.count(len(case.orders), 'order')}, {work}")
    worth = case.time_value
    per_unit = "not set" if worth is None else f"{units.money(case, worth)} per {case.time_unit or 'time unit'}"
    yield "Worth of time", _Fact(worth, per_unit)
    yield "Start", text(case.start.isoformat(" ").removesuffix(":00") if case.start else "")
    yield "Time unit", text(case.time_unit)
    yield "Currency", text(case.currency)
    yield "Case name", text(case.name)
    yield "Description", text(case.description)
    yield "Parties and plants", text(", ".join(name for _, name in case.names))


def _timetable(case: InterstageCase, departures: Sequence[Departure]) -> str:
    if not departures:
        return "no departures"
    counts = [it.vehicles for it in departures if it.vehicles is not None]
    fleet = units.count(sum(counts), "vehicle") if len(counts) == len(departures) else "unlimited vehicles"
    last = units.time(case, departures[-1].time)
    if len(departures) > _FEW:
        return f"{len(departures):,} departures from {units.number(departures[0].time)} to {last}, {fleet}"
    return f"at {', '.join([*(units.number(it.time) for it in departures[:-1]), last])}; {fleet}"
