"""Reads an upload that holds a whole case, which may be of another model than the page's."""

from typing import Any

from scheduling.dashboard.editor.uploads.reading import Reading, Request
from scheduling.files.cases.case_file import read_case
from scheduling.files.cases.form import form_of
from scheduling.wording.units import count


def read_whole_case(request: Request[Any]) -> Reading[Any]:
    imported = read_case(request.source.content, request.choices)
    case = imported.case
    form = form_of(case.model)
    sizes = [count(len(rows), table.noun) for table in form.tables if (rows := form.rows(case, table))]
    listed = " and ".join(filter(None, (", ".join(sizes[:-1]), sizes[-1])))
    return Reading(case, f"Opened the whole case, with {listed}.", tuple(imported.understood))
