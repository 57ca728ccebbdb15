"""Results to pass on: a workbook with the case, or CSV and JSON for each result."""

import csv
import io
import json
from collections.abc import Sequence
from datetime import datetime

from scheduling.common.case import Case
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.results.answers import answer
from scheduling.files.results.interstage.tables import (
    AnyResult,
    Row,
    by_family,
    comparison_rows,
    front_rows,
    order_rows,
)
from scheduling.files.results.outbound import tables as outbound_results
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.results import Coordination, Outcome
from scheduling.outbound.model import Result
from scheduling.wording.status import status_label

__all__ = ["case_workbook", "comparison_csv", "result_csv", "result_json", "results_json", "template_workbook"]

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def result_csv(case: Case, result: AnyResult) -> bytes:
    """The timetable of the orders, or for coordinating the front. With no plan, the status and the reason."""
    if isinstance(result, Result) and result.plan:
        rows = outbound_results.plan_tables(case, result.plan)["Orders"]
        # An order has a "Status" of its own here: late or on time.
        return _csv([row | {"Plan status": status_label(result)} for row in rows])
    if isinstance(case, InterstageCase) and isinstance(result, Outcome) and result.plan:
        rows = order_rows(case, result.plan)
    elif isinstance(case, InterstageCase) and isinstance(result, Coordination) and result.front:
        rows = front_rows(case, result)
    else:
        return comparison_csv(case, [result])
    return _csv([row | {"Status": status_label(result)} for row in rows])


def comparison_csv(case: Case, results: Sequence[AnyResult]) -> bytes:
    interstage, outbound = by_family(results)
    if isinstance(case, InterstageCase):
        return _csv(comparison_rows(case, interstage))
    return _csv(outbound_results.comparison_rows(case, outbound))


def result_json(case: Case, result: AnyResult, sharing: Sharing | None = None) -> bytes:
    """The answer that `interstage solve --json` prints."""
    return _json(answer(case, result, sharing))


def results_json(case: Case, results: Sequence[AnyResult], sharing: Sharing | None = None) -> bytes:
    return _json([answer(case, result, sharing) for result in results])


def _json(value: object) -> bytes:
    return (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode()


def _csv(rows: Sequence[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows(map(_csv_cell, row.values()) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel takes the file for a code page.


table_csv = _csv  # For tables that a page builds itself.


def _csv_cell(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    # CSV cannot mark a cell as text. An apostrophe is what keeps spreadsheets from running it as a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(_STARTS_A_FORMULA) else value
