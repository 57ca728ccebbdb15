"""Results to pass on: a workbook with the case, or CSV and JSON for each result."""

import csv
import io
import json
from collections.abc import Sequence
from datetime import datetime

from scheduling.common.case import Case
from scheduling.files.results.answers import answer
from scheduling.files.results.family import FileRow, files_of
from scheduling.interstage.deal.agreement import Deal
from scheduling.solving import AnyResult

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def result_csv(case: Case, result: AnyResult) -> bytes:
    """The timetable of the orders, or for coordinating the front. With no plan, the status and the reason."""
    rows = files_of(case).result_rows(case, result)
    return table_csv(rows) if rows else comparison_csv(case, [result])


def comparison_csv(case: Case, results: Sequence[AnyResult]) -> bytes:
    return table_csv(files_of(case).comparison_rows(case, results))


def result_json(case: Case, result: AnyResult, deal: Deal | None = None) -> bytes:
    """The answer that `interstage solve --json` prints."""
    return _json(answer(case, result, deal))


def results_json(case: Case, results: Sequence[AnyResult], deal: Deal | None = None) -> bytes:
    return _json([answer(case, result, deal) for result in results])


def _json(value: object) -> bytes:
    return (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode()


def table_csv(rows: Sequence[FileRow]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows(map(_csv_cell, row.values()) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel takes the file for a code page.


def _csv_cell(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    # CSV cannot mark a cell as text. An apostrophe is what keeps spreadsheets from running it as a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(_STARTS_A_FORMULA) else value
