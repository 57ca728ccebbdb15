"""Working hours as numbers."""

from typing import Annotated, Self

from pydantic import model_validator

from scheduling.common.fields import SPARSE
from scheduling.common.numbers import show, to_lossless_json
from scheduling.common.records import Amount, Record
from scheduling.interstage.hours.open_time import Period, first_overlap

MOST_PERIODS = 400  # Of each kind. A year has fewer closed days, and a workbook's cell holds no more.


class Hours(Record):
    """A plant works in the `open` periods of a cycle that repeats `every` so long from time 0.

    The `closed` periods happen once. Each period is a start and an end, in the case's time unit.
    """

    every: Amount
    open: tuple[tuple[Amount, Amount], ...]
    closed: Annotated[tuple[tuple[Amount, Amount], ...], SPARSE] = ()

    @model_validator(mode="after")
    def _can_be_worked(self) -> Self:
        if not self.every:
            raise ValueError('"every" is 0; give the length of the cycle, such as 24 for a day in hours')
        if not self.open:
            raise ValueError("the plant never opens; give an open period, or leave the plant out if it never stops")
        if (count := max(len(self.open), len(self.closed))) > MOST_PERIODS:
            raise ValueError(f"there are {count:,} periods; the limit is {MOST_PERIODS} open and as many closed ones")
        for period in (it for it in (*self.open, *self.closed) if it[0] >= it[1]):
            raise ValueError(f"the period {_named(period)} does not end after it starts")
        for period in (it for it in self.open if it[0] >= self.every or it[1] - it[0] > self.every):
            raise ValueError(f"the open period {_named(period)} does not fit the cycle of {show(self.every)}")
        if pair := first_overlap(self.open, self.every):
            raise ValueError(
                f"the open periods {' and '.join(_named(self.open[at]) for at in pair)} overlap; join them"
            )
        return self

    def __str__(self) -> str:
        """One line that reads back as the same hours, such as "every 24: 6-14, 14.5-22, closed 48-72"."""
        periods = [*map(_written, self.open), *(f"closed {_written(period)}" for period in self.closed)]
        return f"every {to_lossless_json(self.every)}: {', '.join(periods)}"


def _named(period: Period) -> str:
    return f"{show(period[0])} to {show(period[1])}"


def _written(period: Period) -> str:
    return "-".join(str(time) if "e" in (text := str(to_lossless_json(time))) else text for time in period)
