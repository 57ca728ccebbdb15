"""A table's times in the case's unit, wherever the table names its own, and for whole orders."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, simplest
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Question
from scheduling.files.sheets.cells import Cell, cell_text, is_blank
from scheduling.files.spellings.measures import Measure, bracketed, only_measure
from scheduling.files.tables.table import Table
from scheduling.files.tables.units import (
    QUANTITY,
    Caption,
    captions,
    other_units,
    quantity_column,
    stated_measure,
    unit_columns,
)
from scheduling.files.tables.values import measure_of


class Units:
    """What each cell of a table's columns of times is counted in. The nearer to the cell, the more a word counts."""

    def __init__(self, table: Table, case_unit: str) -> None:
        self._table, self._case_unit = table, case_unit
        self._unit_columns = unit_columns(table.layout, list(table.columns.values()), table.choices)
        self._measures: dict[str, list[Measure]] = {}
        self._quantities: dict[int, list[Number | None]] = {}
        self._multipliers: dict[tuple[str, str, bool], int | None] = {}

    def of(self, name: str) -> list[Measure]:
        """For each row. A measure without a unit leaves it to the case."""
        if name not in self._measures:
            table, column = self._table, self._of_column(name)
            own = zip(map(measure_of, table.cells(name)), self._of_rows(name, column), strict=True)
            self._measures[name] = [cell.over(row).over(column) if cell or row else column for cell, row in own]
        return self._measures[name]

    def common(self, names: Sequence[str]) -> str:
        """The unit to read these durations in: the case's, or else the table's own."""
        table = self._table
        stated = [measure.unit for name in names for measure in self.of(name) if measure.unit]
        unit = self._case_unit or table.choices.unit or next(iter(stated), "") or self._of_the_clock(names)
        if unit and not self._case_unit:
            table.note(f"The case named no time unit, so all of its times are now in {unit}.")
        for position in other_units(table.layout) if any(map(self._lacks_a_unit, names)) else ():
            title, first = table.layout.title(position), cell_text(table.layout.cells(position)[0])
            table.note(f"{quote(first)} under {quote(title)} is not a known unit of time, so nothing was converted.")
        other = next((it for it in stated if differ(it, unit)), None)
        if other and any(map(self._lacks_a_unit, names)):
            text = f"Some times are in {other}, others name no unit, and the case is in {unit}."
            answers = {it: f"The others are in {it}" for it in (other, unit)}
            raise AmbiguousInputError(table.layout.place, Question("unit", text, answers))
        return unit

    def own(self, names: Sequence[str]) -> str:
        """The one unit that the table gives these durations in, if any. That of a rate says nothing of an order."""
        measures = {measure for name in names for measure in self.of(name)}
        units = {"" if it.is_rate or (it.per and it.unit == "s") else it.unit for it in measures}
        return units.pop() if len(units) == 1 else ""

    def durations(self, name: str, unit: str) -> list[Number | None]:
        """A column in `unit`. A time for each piece, or a rate, is multiplied by the row's quantity."""
        table, measures = self._table, self.of(name)
        title = quote(table.title(name))
        for own in dict.fromkeys(measure.unit for measure in measures):
            if own and unit and differ(own, unit):
                self._require_convertible(title, own, unit, is_rate=any(it.is_rate for it in measures))
                table.note(title + conversion(own, unit))
        if not any(measures) and (unknown := bracketed(table.title(name))) and unknown != unit:
            table.note(f"{quote(unknown)} in a column's title is not a known unit, so nothing was converted for it.")
        values = [
            table.value(index, name, partial(table.duration, unit=unit or measure.unit, measure=measure))
            for index, measure in enumerate(measures)
        ]
        return [
            self._for_the_order(index, name, value, measure) if measure.per and value is not None else value
            for index, (value, measure) in enumerate(zip(values, measures, strict=True))
        ]

    def _of_column(self, name: str) -> Measure:
        table, chosen = self._table, self._table.choices.unit
        if not table.has(name):
            return Measure()
        measure = stated_measure(table.layout, table.layout.positions[name])
        found = captions(table.layout, table.footnotes, table.columns[name])
        if bracketed(title := table.title(name)).casefold() == "m":
            found.append(Caption(title, Measure("min"), is_sure=False))
        sure = [caption for caption in found if caption.is_sure] or found
        for caption in (it for it in sure if it.is_sure and measure.unit in ("", it.measure.unit or measure.unit)):
            measure = measure.over(replace(caption.measure, unit=""))
        units = list(dict.fromkeys(caption.measure.unit for caption in sure if caption.measure.unit))
        if chosen or measure.unit or not units or name in self._unit_columns:
            return replace(measure, unit=chosen or measure.unit)
        if len(units) == 1 and sure[0].is_sure:
            table.note(f"Times are taken in {units[0]}, as {quote(sure[0].text)} says.")
            return replace(measure, unit=units[0])
        if any(differ(unit, self._case_unit) for unit in units) and self._has_plain_numbers(name) and self._case_unit:
            text = f"{quote(sure[0].text)} may name the unit of the times."
            answers = {unit: f"The times are in {unit}" for unit in (*units, self._case_unit)}
            raise AmbiguousInputError(table.layout.place, Question("unit", text, answers))
        return measure

    def _of_rows(self, name: str, column: Measure) -> list[Measure]:
        table = self._table
        if (position := self._unit_columns.get(name)) is None:
            return [Measure()] * len(table)
        units = next((it for it, at in table.layout.positions.items() if at == position), f"{name}_unit")
        table.layout.positions[units] = position

        def measure(cell: Cell) -> Measure:
            text = cell_text(cell).strip()
            found = only_measure(text) if differ(text, self._case_unit) else Measure(self._case_unit)
            if not found.unit:
                raise ValueError("expected a unit of time such as min or h")
            return found

        # A unit is only looked at where a plain number needs it.
        needed = [not is_blank(cell) and not table.brings_its_unit(cell) for cell in table.cells(name)]
        if not column.unit:
            table.required.add(units)
        return [(is_needed and table.value(at, units, measure)) or Measure() for at, is_needed in enumerate(needed)]

    def _has_plain_numbers(self, name: str) -> bool:
        table = self._table
        return any(not table.brings_its_unit(it) and table.rough_amount(it) is not None for it in table.cells(name))

    def _lacks_a_unit(self, name: str) -> bool:
        """A 0 is the same in any unit, and a missing cell in a column of units is a fault of its own."""
        table = self._table
        return name not in self._unit_columns and any(
            not measure.unit and not table.brings_its_unit(cell) and table.rough_amount(cell)
            for measure, cell in zip(self.of(name), table.cells(name), strict=True)
        )

    def _of_the_clock(self, names: Sequence[str]) -> str:
        table = self._table
        if not any(table.brings_its_unit(cell) for name in names for cell in table.cells(name)):
            return ""
        patterns = {table.choices.durations, *(measure.pattern for name in names for measure in self.of(name))}
        return "min" if "m:ss" in patterns else "h"

    def _require_convertible(self, title: str, own: str, unit: str, *, is_rate: bool) -> None:
        if is_rate and not seconds_in(own):
            cause = f"{title} is a rate for one of the {own}, whose length is not known; write it like (pcs/8 h)"
            raise InvalidInputError.at(self._table.layout.place, cause)
        if not (seconds_in(own) and seconds_in(unit)):
            text = f"The column {title} is in {own}, which cannot be turned into the case's {unit}."
            question = Question("unit", text, {unit: "Take the numbers as they are"})
            raise AmbiguousInputError(self._table.layout.place, question)

    def _for_the_order(self, index: int, name: str, each: Number, measure: Measure) -> Number | None:
        table = self._table
        if (position := self._quantity_column(name, measure)) is None:
            return each
        if (quantity := self._quantities[position][index]) is not None and each * quantity > LARGEST_VALUE:
            table.fault(index, name, f"gives more than {LARGEST_VALUE:,} time units for the whole quantity")
            return None
        return None if quantity is None else simplest(each * quantity)

    def _quantity_column(self, name: str, measure: Measure) -> int | None:
        table, key = self._table, (name, measure.per, measure.is_rate)
        if key in self._multipliers:
            return self._multipliers[key]
        position = self._multipliers[key] = quantity_column(table.layout, name, measure, table.choices)
        if position is None:
            return None
        title, quantities = quote(table.title(name)), quote(table.layout.title(position))
        if measure.is_rate and not measure.unit:
            answers = {unit: f"For each {word}" for unit, word in (("h", "hour"), ("min", "minute"))}
            text = f"{title} is a rate, but does not say for what time."
            raise AmbiguousInputError(table.layout.place, Question("unit", text, answers))
        if position not in self._quantities:
            column = f"{name}_{QUANTITY}" if table.has(QUANTITY) else QUANTITY
            table.layout.positions[column] = position
            table.required.add(column)
            self._quantities[position] = table.read(column, table.number)
        how = "is a rate, so it divides" if measure.is_rate else f"is the time for each {measure.per}, so it multiplies"
        table.note(f"{title} {how} {quantities}.")
        return position


def conversion(own: str, unit: str) -> str:
    """How the note on a converted column ends."""
    return f" was converted from {own} to {unit}."


def differ(unit: str, other: str) -> bool:
    return (canonical_unit(unit) or unit.casefold()) != (canonical_unit(other) or other.casefold())
