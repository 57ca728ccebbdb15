"""What an upload's columns say besides the times: sizes, due dates, the unit of time and the plants' names.

All are optional, so a fault in them never keeps the orders out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import simplest
from scheduling.dashboard.editor.uploads.reading import PageQuestion, UploadRequest
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.form import form_of
from scheduling.files.cases.interstage.inherited import sample_behind
from scheduling.files.choices import NO_COLUMN, AmbiguousInputError, Assumption
from scheduling.files.tables.durations import conversion, differ
from scheduling.files.tables.plant_names import plant_in
from scheduling.files.tables.records import RowsImport, with_rows
from scheduling.files.tables.understood import Understood
from scheduling.interstage.case import InterstageCase, Names, has_sizes
from scheduling.interstage.hours.working_hours import PLANTS
from scheduling.interstage.time_units import in_time_unit

_COLUMNS = {"due": "due dates", "size": "sizes"}
_FAR_OFF = timedelta(weeks=4)  # A first due date this long after the start suggests that the start is not the user's.
_MOST_FAULTS_NAMED = 2


class ReadOrders(NamedTuple):
    case: InterstageCase
    understood: list[Understood]
    cautions: list[str]


def read_orders(request: UploadRequest[InterstageCase]) -> ReadOrders:
    return _OrderReading(request, _unsized(request.case)).read()


def _unsized(case: InterstageCase) -> InterstageCase:
    """What the old orders had must not decide whether the new columns are offered, or what they count."""
    return case.replace(load_unit="", orders=[order.replace(size=1, due=None) for order in case.orders])


@dataclass
class _OrderReading:
    request: UploadRequest[InterstageCase]
    case: InterstageCase
    cautions: list[str] = field(default_factory=list)
    offers: list[Assumption] = field(default_factory=list)

    def read(self) -> ReadOrders:
        left_out: list[str] = []
        first_due = self._first_due_date()
        if first_due and self.case.start and not self._suits_the_start(first_due, self.case.start):
            left_out += ["due"] * (first_due < self.case.start.date())
        monday = first_due and _monday_of(first_due)
        try:
            case, imported = self._joined(left_out, monday)
        except AmbiguousInputError:
            raise
        except InvalidInputError:
            self._joined(list(_COLUMNS))  # Any other fault is the table's own.
            left_out += [it for it in _COLUMNS if it not in left_out and not self._can_be_used(it)]
            case, imported = self._joined(left_out, monday)
        if has_sizes(self.request.case) and case.load_unit in ("", "units"):
            case = case.replace(load_unit=self.request.case.load_unit)
        case, understood = _in_own_unit(case, imported)
        understood = replace(understood, assumptions=(*understood.assumptions, *self.offers))
        return ReadOrders(_with_plant_names(case, understood.columns), [understood], self.cautions)

    def _rows(self, case: InterstageCase, left_out: Sequence[str], earliest: date | None = None) -> RowsImport:
        choices = self.request.choices
        choices = replace(choices, columns={**choices.columns, **dict.fromkeys(left_out, NO_COLUMN)})
        return form_of(case.model).read_orders(case, self.request.source.content, choices, earliest)

    def _joined(self, left_out: Sequence[str], earliest: date | None = None) -> tuple[InterstageCase, RowsImport]:
        imported = self._rows(self.case, left_out, earliest)
        return with_rows(self.case, imported), imported

    def _first_due_date(self) -> date | None:
        """Read with no start, so that no date is too early."""
        try:
            return self._rows(self.case.model_copy(update={"start": None}), ["size"]).calendar.earliest
        except InvalidInputError:
            return None

    def _suits_the_start(self, first_due: date, start: datetime) -> bool:
        """If it does not, offer to move the start to its week. That makes it suit."""
        if timedelta() <= first_due - start.date() <= _FAR_OFF:
            return True
        # The time of day stays, since departures may count from it, unless an order is due that very day.
        moved = datetime.combine(_monday_of(first_due), start.time() if first_due.weekday() else time())
        is_early = first_due < start.date()
        answers = {
            "keep": "No, leave the due dates out" if is_early else "No",
            "move": f"Yes, to {moved:%a} {moved.date()}",
        }
        if self._is_accepted("start", "Move the start to the week of the due dates?", answers):
            self.case, note = with_start(self.case, moved)
            self.cautions += [note] * bool(note)
            return True
        fact = f"The first due date, {first_due}, is {'before' if is_early else 'long after'} the start, {start.date()}"
        self.cautions.append(
            f"{fact}. {'The due dates are left out until you' if is_early else 'You may want to'} move the start."
        )
        return False

    def _can_be_used(self, column: str) -> bool:
        try:
            imported = self._rows(self.case, [it for it in _COLUMNS if it != column])
        except AmbiguousInputError:
            raise
        except InvalidInputError as error:
            way_on = "Mend the file and upload it again, or type them under Orders."
            self.cautions.append(f"The {_COLUMNS[column]} were left out. {_named(error.problems)} {way_on}")
            return False
        try:
            with_rows(self.case, imported)
        except InvalidInputError as error:
            if column == "size" and self._lifts_capacities(imported):
                return True
            self.cautions.append(f"The {_COLUMNS[column]} were left out. {_named(error.problems)}")
            return False
        return True

    def _lifts_capacities(self, imported: RowsImport) -> bool:
        """Kilograms on vehicles that hold four orders would make more trips than a case may have."""
        modes = {name: getattr(self.case, name) for name in ("regular", "express")}
        roomy = self.case.replace(**{name: mode and mode.replace(capacity=None) for name, mode in modes.items()})
        try:
            with_rows(roomy, imported)
        except InvalidInputError:
            return False
        answers = {"keep": "No, leave the sizes out", "lift": "Yes"}
        if is_accepted := self._is_accepted("capacities", "Use the sizes, and set the capacities anew?", answers):
            self.case = roomy
        return is_accepted

    def _is_accepted(self, option: str, text: str, answers: dict[str, str]) -> bool:
        """It changes more than the orders, so it waits for a click."""
        self.offers.append(Assumption(PageQuestion(option, text, answers), "keep"))
        return self.request.answered(option) not in (None, "keep")


def _in_own_unit(case: InterstageCase, imported: RowsImport) -> tuple[InterstageCase, Understood]:
    """A file in minutes is shown in minutes. It is converted after reading, so that it means what the command reads."""
    unit, understood = imported.own_unit, imported.understood
    if not (seconds_in(unit) and seconds_in(case.time_unit) and differ(unit, case.time_unit)):
        return case, understood
    try:
        converted = in_time_unit(case, unit)
    except InvalidInputError:
        return case, understood  # Its times would be too large, or too fine.
    totals = {plant: simplest(sum(getattr(order, plant) for order in converted.orders)) for plant in PLANTS}
    notes = [note for note in understood.notes if not note.endswith(conversion(unit, case.time_unit))]
    notes.append(f"Times are now in {unit}, as in the file. The other terms were converted from {case.time_unit}.")
    units: dict[str, str] = dict.fromkeys(PLANTS, unit)
    return converted, replace(understood, totals=understood.totals | totals, units=units, notes=tuple(notes))


def _with_plant_names(case: InterstageCase, titles: Mapping[str, str]) -> InterstageCase:
    """A plant that the user has named keeps its name."""
    fields = (it for it in form_of(case.model).orders.fields if it.name in PLANTS)
    found = {it.name: name for it in fields if (name := plant_in(titles.get(it.name, ""), it))}
    if not found or len({name.casefold() for name in found.values()}) < len(found):
        return case
    made_up = set(Names()) | set(sample.names if (sample := sample_behind(case)) else ())
    unnamed = {plant: name for plant, name in found.items() if (plant, getattr(case.names, plant)) in made_up}
    return case.replace(names=case.names.replace(**unnamed))


def _monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def _named(problems: Sequence[Problem]) -> str:
    more = len(problems) - _MOST_FAULTS_NAMED
    named = [f"{text[0].upper()}{text[1:].rstrip('.?')}." for text in map(str, problems[:_MOST_FAULTS_NAMED])]
    return " ".join(named) + (f" And {more:,} more." if more > 0 else "")
