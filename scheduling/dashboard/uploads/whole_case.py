"""Reads an upload that holds a whole case, which may be of another model than the page's."""

from typing import Any

from scheduling.dashboard.state import order_count
from scheduling.dashboard.uploads.reading import Reading, Request
from scheduling.files.cases.case_file import read_case
from scheduling.files.layouts import LAYOUTS
from scheduling.interstage.case import InterstageCase
from scheduling.wording.units import count


def read_whole_case(request: Request[Any]) -> Reading[Any]:
    imported = read_case(request.source.content, request.choices)
    case = imported.case
    sizes = [count(order_count(case), "order")]
    if not isinstance(case, InterstageCase):
        sizes += [count(len(getattr(case, table.name)), table.noun) for table in LAYOUTS[case.model].tables[1:]]
    elif case.regular:
        sizes.append(count(len(case.regular.departures), "departure"))
    listed = " and ".join(filter(None, (", ".join(sizes[:-1]), sizes[-1])))
    return Reading(case, f"Opened the whole case, with {listed}.", tuple(imported.understood))
