"""A whole case from the sheets of one workbook, with the faults of all of them raised together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, cast

from scheduling.common.case import DEPARTURES, ORDERS, Case, Departure
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Rows
from scheduling.common.records import quote
from scheduling.files.cases.form import RULE, form_of
from scheduling.files.cases.overrides import Overrides, stand_in_orders, timetabled_part
from scheduling.files.cases.workbook.term_values import TermValues
from scheduling.files.cases.workbook.terms import CHECKSUM, FORMAT, FORMAT_WITH_SPARSE_COLUMNS
from scheduling.files.cases.workbook.terms_sheet import TermsSheet, find_terms
from scheduling.files.choices import Choices, collecting
from scheduling.files.sheets.cells import Sheet, is_blank
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.headers import has_header
from scheduling.files.tables.records import rows_in, saved_rows
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.departures import Workload
from scheduling.files.timetables.reading import TIMETABLE_COLUMNS, TimetableImport, timetable_in, timetable_of_rule

_TIMETABLE_NAMES = ("timetable", "departures", "schedule", "fahrplan", "horaires")


@dataclass(frozen=True)
class CaseImport:
    """A case, with an account of each sheet that it was read from."""

    case: Case
    understood: list[Understood] = field(default_factory=list)


def case_in(sheets: Sequence[Sheet], choices: Choices, overrides: Overrides) -> CaseImport:
    if (sheet := find_terms(sheets)) is None:
        found = ", ".join(quote(sheet.name) for sheet in sheets[:20])
        cause = f'the workbook has {found}, and no sheet "Terms" with the vehicles and prices; start from the template'
        raise InvalidInputError.at("", f"{cause}, or bring it as the orders of another case")
    sheet.read_labels()
    return CaseReading(sheet, [other for other in sheets if other is not sheet.sheet], choices, overrides).case()


class CaseReading:
    """`fields` are those of a case file so far. `problems` collects the faults of all sheets but the terms."""

    def __init__(self, terms: TermsSheet, sheets: Sequence[Sheet], choices: Choices, overrides: Overrides) -> None:
        self.terms, self.choices, self.overrides = terms, choices, overrides
        self.form, self.values = form_of(terms.model), TermValues(terms, choices)
        self.own_sheets = [sheet for sheet in sheets if self.form.is_own_sheet(sheet)]
        self.sheets = [sheet for sheet in sheets if not self.form.is_own_sheet(sheet)]
        self.own_start: datetime | None = self.values.of("start", "")
        self.calendar = Calendar(overrides.start or self.own_start, terms.text("time_unit"))
        self.fields: dict[str, Any] = {ORDERS: overrides.orders or stand_in_orders(self.form)}
        self.problems: list[Problem] = []
        self.understood: list[Understood] = []
        self.notes = terms.notes

    def case(self) -> CaseImport:
        # The tables come first: a case without a time unit takes theirs.
        self.form.read_sheets(self)
        if not self.calendar.unit and self.values.name_a_unit():
            self.calendar.unit = "h"
            self.notes.append("The case has no time unit, so all its times are assumed to be in h.")
        self.fields = self.values.fields(self.calendar.unit) | self.fields
        self.calendar.notes.clear()  # The tables' accounts have them.
        if self.form.timetable:
            with collecting(self.problems):
                self._add_timetable(self.form.timetable)
        account = Understood(self.terms.sheet.name, count=self.values.count(), notes=tuple(dict.fromkeys(self.notes)))
        case = self.form.completed(self._validated(), self.own_sheets)
        return CaseImport(self._on_the_clock(case), [account, *self.understood])

    def add_orders(self) -> None:
        if self.overrides.orders is not None:
            return
        table, named = self.form.order_table(self.terms.text), [] if self.choices.sheet else self._named(ORDERS)
        with collecting(self.problems):
            if named and self.terms.is_as_saved(named[0]):
                rows, understood = saved_rows(named[0], table)
            else:
                sheets = named or [sheet for sheet in self.sheets if sheet not in self._named(*_TIMETABLE_NAMES)]
                if not any(map(_filled_rows, sheets)):
                    titles = ", ".join(column.title for column in table.in_use(()))
                    raise InvalidInputError.at("", f'there are no orders; list them on a sheet "Orders" under {titles}')
                self._expect_the_timetables_dates()
                imported = rows_in(sheets, table, self.choices, self.calendar, wanted=self._wanted_columns(table))
                self.fields |= {path: unit for path, unit in imported.terms.items() if not self.terms.text(path)}
                rows, understood = imported.rows, imported.understood
            self.fields[ORDERS] = rows
            self.understood.append(understood)

    def _wanted_columns(self, table: Rows) -> set[str]:
        are_meant = int(self.terms.text(FORMAT.path) or 1) >= FORMAT_WITH_SPARSE_COLUMNS
        return {it.name for it in table.fields if are_meant or (it.counted_in and self.terms.text(it.counted_in))}

    def _expect_the_timetables_dates(self) -> None:
        """A start that has to be assumed must suit them too."""
        if self.calendar.start is None and (named := self._named(*_TIMETABLE_NAMES)):
            calendar = Calendar(None, self.calendar.unit)
            with suppress(InvalidInputError):  # Its faults are told when it is read in earnest.
                self._listed(named[0], calendar)
            self.calendar.earliest = calendar.earliest

    def _validated(self) -> Case:
        try:
            case = self.form.model.case_type(**self.fields | self.calendar.fields({}))
        except InvalidInputError as error:
            others = [problem for problem in error.problems if not self.terms.take(problem)]
            parts = dict.fromkeys(
                it.key.partition(".")[0] for it in self.form.terms if "." in it.key and not it.is_optional
            )
            if parts and not self.fields.keys() & parts.keys():
                cause = f"no transport is on offer; fill in {', '.join(f'the {it} terms' for it in parts)} or both"
                others = [] if self.terms.problems else [Problem(f"sheet {quote(self.terms.sheet.name)}", cause)]
            raise InvalidInputError([*self.terms.problems, *self.problems, *others]) from None
        if problems := [*self.terms.problems, *self.problems]:
            raise InvalidInputError(problems)
        return case

    def _on_the_clock(self, case: Case) -> Case:
        """Clock times are saved as numbers, which count from the workbook's own start."""
        read, moves = case.clock_times, self.overrides.start is not None
        numbers = {column: anchor for column, anchor in self.terms.clock_times().items() if column not in read}
        if not numbers:
            return case
        case = case.replace(clock_times=numbers, start=self.own_start if moves else case.start)
        case = self.overrides.started(case) if moves else case
        return case.replace(clock_times={**case.clock_times, **read})

    def _named(self, *names: str) -> list[Sheet]:
        return [sheet for name in names for sheet in self.sheets if header_key(sheet.name) == name][:1]

    def _add_timetable(self, table: Rows) -> None:
        part, rule = table.path.removesuffix(DEPARTURES).rstrip("."), self.terms.text(RULE).strip()
        if part and rule:
            self.fields.setdefault(part, {})
        if (vehicles := timetabled_part(self.form, self.fields)) is not None:
            vehicles[DEPARTURES] = self.overrides.departures or ()
        if self.overrides.departures is not None:
            return
        sheet = self._timetable_sheet()
        filled = sheet if sheet and _filled_rows(sheet) > has_header(sheet, TIMETABLE_COLUMNS) else None
        if vehicles is None:
            self.notes += (
                [f"The {part} terms are empty, so the sheet {quote(filled.name)} is not used."] if filled else []
            )
        elif (
            imported := self._listed(filled, self.calendar) if filled else self._of_rule(rule, vehicles.get("capacity"))
        ):
            vehicles[DEPARTURES] = imported.departures
            self.understood.append(imported.understood)
            if filled and rule:
                self.terms.fault(RULE, f"the sheet {quote(filled.name)} has departures too; empty one of the two")
        elif sheet and not rule:
            self.notes.append(f"The timetable is empty, so no {f'{part} ' * bool(part)}vehicle leaves.")
        elif not rule:
            self.terms.fault(RULE, 'is missing; give a rule, or list the departures on a sheet "Timetable"')

    def _of_rule(self, rule: str, capacity: object) -> TimetableImport | None:
        try:
            workload = self._workload(capacity if isinstance(capacity, int) and capacity > 0 else None)
            return timetable_of_rule(rule, self.calendar, workload) if rule else None
        except InvalidInputError as error:
            self.terms.fault(RULE, error.problems[0].cause)
            return None

    def _workload(self, capacity: int | None) -> Workload:
        """That of the case so far, which still lacks its timetable."""
        case = self.form.model.example.model_copy(update={ORDERS: self.fields[ORDERS]})
        with suppress(InvalidInputError):  # Its faults are told when the whole case is checked.
            case = self.form.model.case_type(**self.fields | self.calendar.fields({}))
        return Workload.of(case, capacity)

    def _timetable_sheet(self) -> Sheet | None:
        if named := self._named(*_TIMETABLE_NAMES):
            return named[0]
        if self.terms.text(CHECKSUM.path):  # Its other sheets are results, in which vehicles leave too.
            return None
        used = {account.sheet for account in self.understood}
        likely = [sheet for sheet in self.sheets if sheet.name not in used and has_header(sheet, TIMETABLE_COLUMNS)]
        if len(likely) > 1:
            names = ", ".join(quote(sheet.name) for sheet in likely[:20])
            raise InvalidInputError.at("", f'each of {names} could be the timetable; name the right one "Timetable"')
        return likely[0] if likely else None

    def _listed(self, sheet: Sheet, calendar: Calendar) -> TimetableImport:
        if not (self.form.timetable and self.terms.is_as_saved(sheet)):
            return timetable_in([sheet], replace(self.choices, sheet=None), calendar)
        rows, understood = saved_rows(sheet, self.form.timetable)
        departures = cast(tuple[Departure, ...], rows)
        return TimetableImport(departures, calendar, replace(understood, totals={}, notes=(calendar.span(departures),)))


def _filled_rows(sheet: Sheet) -> int:
    return sum(not all(map(is_blank, row)) for row in sheet.rows)
