"""What sets variants of a case apart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scheduling.common.case import Case, Departure
from scheduling.common.fields import Field, Kind, Rows, fields_of, tables_of, value_at
from scheduling.common.numbers import Number, to_lossless_json
from scheduling.common.records import Record
from scheduling.interstage.case import InterstageCase, load_unit
from scheduling.wording import hours, loads, names, units

_FEW = 4
_LONGEST_HOURS = 160
_NOT_OFFERED = "not on offer"


class _Fact(NamedTuple):
    """`value` is what is compared, since `text` is rounded and shortened."""

    value: object
    text: str


def differences(cases: Sequence[Case]) -> dict[str, list[str]]:
    """For each term on which the cases do not all agree, what each one has. Pins and deals are left out."""
    facts = [dict(_facts(case)) for case in cases]
    absent, found = _Fact(_NOT_OFFERED, _NOT_OFFERED), {}
    for title in dict.fromkeys(title for fact in sorted(facts, key=len, reverse=True) for title in fact):
        row = [fact.get(title, absent) for fact in facts]
        if any(it.value != row[0].value for it in row):
            found[title] = _told_apart(row)
    return found


def summary(variant: Case, other: Case) -> str:
    """Such as "Delivery promise: 16 h; Express trip price: €90"."""
    found = differences([other, variant])
    return "; ".join(f"{title}: {texts[1]}" for title, texts in found.items()) or "The same as the current case"


def term_texts(case: Case) -> dict[str, str]:
    """Each term and table in a few words, by its title."""
    return {title: fact.text for title, fact in _facts(case)}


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
    if isinstance(value, dict) and isinstance(twin, dict):
        return f"{sum(value.get(name) != twin.get(name) for name in value | twin):,} changed"
    if not (isinstance(value, tuple) and isinstance(twin, tuple) and isinstance(value[0], Record)):
        return "differs in detail"
    changed = len(set(value) - set(twin))
    return f"{changed:,} changed" if changed else "listed in another order"


def _facts(case: Case) -> Iterator[tuple[str, _Fact]]:
    """The terms that change an answer, then the tables, then what only describes the case."""
    terms = [it for it in fields_of(type(case)) if "." not in it.path or value_at(case, it.path.partition(".")[0])]
    terms = [it for it in terms if not it.path.startswith("deal.")]
    describing = [
        it for it in terms if it.kind in (Kind.TEXT, Kind.DATE) and it.path.partition(".")[0] in Case.model_fields
    ]
    yield from ((it.title, _term(case, it)) for it in terms if it not in describing)
    for table in tables_of(type(case))[::-1]:
        if (rows := value_at(case, table.path)) is not None:
            yield from (
                [(table.title, _timetable(case, rows))] if table.record is Departure else _rows(case, table, rows)
            )
    yield from ((it.title, _term(case, it)) for it in describing)


def _term(case: Case, term: Field) -> _Fact:
    value = value_at(case, term.path)
    if term.kind is Kind.HOURS and isinstance(case, InterstageCase):
        text = hours.of_plant(case, "m1" if term.name == "m1" else "m2")
        return _Fact(value, names.shorten(text, _LONGEST_HOURS))
    if value is None:
        return _Fact(None, term.no_limit or ("none" if term.kind is Kind.DATE else "not set"))
    if term.kind is Kind.MONEY:
        return _Fact(value, (units.rate if "{time}" in term.unit else units.money)(case, value))
    if term.kind in (Kind.DURATION, Kind.MOMENT):
        return _Fact(value, units.time(case, value))
    if term.kind is Kind.COUNT and term.unit:
        unit = term.unit_in("", "", load_unit(case) if isinstance(case, InterstageCase) else "")
        return _Fact(value, f"{value:,} {unit.removesuffix('s') if value == 1 else unit}")
    text = value.isoformat(" ").removesuffix(":00") if term.kind is Kind.DATE else str(value)
    return _Fact(value, names.shorten(text, 60) or "none")


def _rows(case: Case, table: Rows, rows: Sequence[Record]) -> Iterator[tuple[str, _Fact]]:
    work = " + ".join(units.time(case, sum(getattr(row, it.name) for row in rows)) for it in table.fields if it.is_work)
    text = f"{units.count(len(rows), table.noun)}, {work} of work"
    if not isinstance(case, InterstageCase):
        yield table.title, _Fact(rows, text)
        return
    yield table.title, _Fact(tuple(it.model_copy(update={"size": 1, "due": None}) for it in case.orders), text)
    yield "Sizes", _sizes(case)
    yield "Due dates", _due_dates(case)


def _sizes(case: InterstageCase) -> _Fact:
    sizes = {order.id: order.size for order in case.orders if order.size != 1}
    total = loads.amount(case, sum(order.size for order in case.orders))
    return _Fact(sizes, f"{total} in all" if sizes else "one place each")


def _due_dates(case: InterstageCase) -> _Fact:
    if not (dues := {order.id: order.due for order in case.orders if order.due is not None}):
        return _Fact(dues, "none")
    return _Fact(dues, f"{units.count(len(dues), 'order')}, due {units.due_range(case, dues.values())}")


def _timetable(case: Case, rows: Sequence[Departure]) -> _Fact:
    departures = tuple(sorted(rows, key=lambda it: it.time))
    if not departures:
        return _Fact(departures, "no departures")
    counts = [it.vehicles for it in departures if it.vehicles is not None]
    fleet = units.count(sum(counts), "vehicle") if len(counts) == len(departures) else "unlimited vehicles"
    if units.goes_by_the_clock(case):
        span = units.finish_range(case, departures[0].time, departures[-1].time)
        return _Fact(departures, f"{units.count(len(departures), 'departure')}, {span}, {fleet}")
    if len(departures) > _FEW:
        first, last = (units.time(case, it.time) for it in (departures[0], departures[-1]))
        return _Fact(departures, f"{len(departures):,} departures from {first} to {last}, {fleet}")
    return _Fact(departures, f"at {', '.join(units.time(case, it.time) for it in departures)}; {fleet}")
