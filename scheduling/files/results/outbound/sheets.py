"""The sheets that show an outbound model's results. Reading a workbook passes over them."""

from collections.abc import Sequence
from typing import Any

from scheduling.common.case import Case
from scheduling.files.results.family import NOT_LIVE
from scheduling.files.results.outbound.tables import comparison_rows, finding, payment_sentences, plan_tables, title_of
from scheduling.files.sheets.writing import ACCENT, Book, first_screen
from scheduling.outbound.model import Result
from scheduling.wording.status import status_label


def write_comparison(book: Book, case: Case, results: Sequence[Result[Any]], deal: None) -> None:
    sheet = book.sheet("Comparison", ACCENT)
    widths = first_screen(sheet.table(comparison_rows(case, results), [case.name]))
    sheet.row += 1
    for sentence in (*payment_sentences(case, results), NOT_LIVE):
        sheet.paragraph(sentence, widths)


def write_details(book: Book, case: Case, results: Sequence[Result[Any]], deal: None) -> None:
    """A sheet for each table of each plan."""
    for result in {result.scenario: result for result in results}.values():
        for title, rows in plan_tables(case, result.plan).items() if result.plan else ():
            name = f"{title_of(case, result)} {title.lower()}"
            book.sheet(name, ACCENT).table(rows, [name, f"{finding(case, result)} {status_label(result)}."])
