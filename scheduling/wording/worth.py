"""The ways to reach a worth of time: what each asks, and its sum as one line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, simplest
from scheduling.common.records import LONGEST_NAME
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal import worth
from scheduling.wording import names, units


class Asked(NamedTuple):
    """One figure of a sum. Its `title` may name the {period}, and `default` stands in an input that is left empty."""

    name: str
    title: str
    kind: Literal["count", "divisor", "money", "premium", "share"]
    default: int | None = None


@dataclass(frozen=True)
class Way:
    """`when` may name the second {plant}. `line` holds each figure under its name."""

    title: str
    when: str
    asked: tuple[Asked, ...]
    work_out: Callable[..., Number]
    line: str


_PEOPLE = Asked("people", "People at work", "count")
_WAGE = Asked("wage", "Cost of one, per {period}", "money")

WAYS = (
    Way(
        "Running cost",
        "If {plant} can stop, or turn to other work, once the orders are finished.",
        (_PEOPLE, _WAGE, Asked("machines", "Machines and energy, per {period}", "money", 0)),
        worth.from_running_cost,
        "{people} at {wage} + {machines} for machines and energy",
    ),
    Way(
        "Overtime",
        "If {plant} makes up for a late finish in overtime.",
        (_PEOPLE, _WAGE, Asked("premium", "Overtime premium", "premium", 0)),
        worth.from_overtime,
        "{people} at {wage} + a premium of {premium}",
    ),
    Way(
        "Margin",
        "If {plant} is the bottleneck, and could sell the time that it gains.",
        (
            Asked("margin", "Sales less materials, in a week or month", "money"),
            Asked("periods", "Working {period}s in that time", "divisor"),
            Asked("sold", "Freed time that you could sell", "share", 100),
        ),
        worth.from_margin,
        "{margin} in {periods}, with {sold} of the freed time sold",
    ),
)


def question(case: InterstageCase) -> str:
    return (
        f"What is it worth to {names.manufacturer(case)} if all orders are finished one {units.rate_unit(case)} "
        "sooner? A rough figure will do."
    )


def when(case: InterstageCase, way: Way) -> str:
    return way.when.format(plant="the second plant" if case.names.m2 == "M2" else case.names.m2)


def label(case: InterstageCase, asked: Asked) -> str:
    unit = {"money": case.currency, "premium": "%", "share": "%"}.get(asked.kind, "")
    return units.with_unit(asked.title.format(period=_period(case)), unit)


def with_worth(case: InterstageCase, way: Way, figures: Sequence[Number]) -> InterstageCase:
    """The case with the worth that these figures give, and their sum as its source. They are per `units.rate_unit`."""
    texts = {}
    for asked, figure in zip(way.asked, figures, strict=True):
        if expected := _expected(asked, figure):
            raise InvalidInputError.at(label(case, asked), f"found {units.number(figure)}, expected {expected}")
        texts[asked.name] = _text(case, asked, figure)
    value = simplest(Fraction(way.work_out(*figures)) / units.rate_scale(case))
    source = f"{way.title}: {way.line.format(**texts)} = {units.rate(case, value)}"
    return case.replace(
        time_value=value,
        time_value_source=names.shorten(source, LONGEST_NAME),
        assumed=tuple(it for it in case.assumed if it != "time_value"),  # Also if the sum comes to the same.
    )


def _period(case: InterstageCase) -> str:
    return units.rate_unit(case).removeprefix("working ")


def _expected(asked: Asked, figure: Number) -> str:
    if asked.kind == "divisor" and figure <= 0:
        return "more than 0"
    if asked.kind == "share" and not 0 <= figure <= 100:
        return "0 to 100"
    return "0 or more" if figure < 0 else ""


def _text(case: InterstageCase, asked: Asked, figure: Number) -> str:
    if asked.kind == "money":
        return units.money(case, figure)
    if asked.kind == "count":
        return "1 person" if figure == 1 else f"{units.number(figure)} people"
    return units.count(figure, _period(case)) if asked.kind == "divisor" else f"{units.number(figure)}%"
