"""What a reader made of a table, for the user to check."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from scheduling.common.numbers import Number
from scheduling.common.records import quote
from scheduling.files.choices import Assumption
from scheduling.wording.units import number


@dataclass(frozen=True)
class Understood:
    """`columns` maps each column's name to its title in the file. The `notes` speak of the `assumptions` too."""

    sheet: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    count: int = 0
    totals: dict[str, Number] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    units: dict[str, str] = field(default_factory=dict)  # Of the totals that have one.

    def lines(self, spelt_out: Mapping[str, str] | None = None) -> list[str]:
        """`spelt_out` has plain words for the columns whose names only the command's users need."""
        words = {name: name.replace("_", " ") for name in (*self.columns, *self.totals)} | dict(spelt_out or {})
        source = f" from the sheet {quote(self.sheet)}" if self.sheet else ""
        lines = [f"Read {self.count:,} row{'s' * (self.count != 1)}{source}."]
        if self.columns:
            named = (f"{words[name]} from {quote(title)}" for name, title in self.columns.items())
            lines.append(f"Columns: {', '.join(named)}.")
        if self.totals:
            added = (f"{words[it]} {number(total)} {self.units.get(it, '')}" for it, total in self.totals.items())
            lines.append(f"Totals: {', '.join(map(str.strip, added))}.")
        return [*lines, *self.notes]

    def ways_out(self) -> list[str]:
        """The options that undo the assumptions."""
        return [f"{it.question.text} {it.way_out}" for it in self.assumptions]
