"""What a case keeps of a deal, so that it travels with the case through pages, links and files."""

from fractions import Fraction
from typing import Annotated, Literal

from pydantic import AfterValidator

from scheduling.common.fields import SPARSE, Field, Kind
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Figure, Name, Record
from scheduling.interstage.loads import Draft

Benchmark = Literal["manufacturer-dominates", "3pl-dominates", "today"]

_POWER = Field(
    "Bargaining power",
    Kind.NUMBER,
    "The manufacturer's share of the joint saving, from 0 to 1; equal if empty",
    ("manufacturer's bargaining power",),
)
_BENCHMARK = Field(
    "Benchmark",
    Kind.CHOICE,
    "What happens with no deal; if empty, the manufacturer dominates",
    ("compare with",),
    choices={
        "manufacturer-dominates": "Manufacturer dominates",
        "3pl-dominates": "3PL dominates",
        "today": "Today's plan",
    },
)


def _share(power: Number) -> Number:
    if power > 1:
        raise ValueError("expected a share from 0 to 1, such as 0.52 for 52%")
    return power


class Agreement(Record):
    """A chosen plan with the `makespan` and `cost` that it had, and a payment from the 3PL; `None` is the fair one.

    `basis` is a digest of the terms on which it was agreed. Two searches can end on different offers of the 3PL, so
    against that benchmark it also keeps the `offer` and the manufacturer's `answer`.
    """

    plan: Draft
    makespan: Figure
    cost: Figure
    payment: Annotated[Figure | None, SPARSE] = None
    offer: Annotated[Draft | None, SPARSE] = None
    answer: Annotated[Draft | None, SPARSE] = None
    basis: Name


class DealTerms(Record):
    """The manufacturer's bargaining `power`, the `benchmark`, the plan that is run `today`, and what was `agreed`."""

    power: Annotated[Annotated[Amount, AfterValidator(_share)], _POWER, SPARSE] = Fraction(1, 2)
    benchmark: Annotated[Benchmark, _BENCHMARK, SPARSE] = "manufacturer-dominates"
    today: Annotated[Draft | None, SPARSE] = None
    agreed: Annotated[Agreement | None, SPARSE] = None
