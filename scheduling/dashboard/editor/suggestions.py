"""What the editor proposes for a timetable that has yet to be filled."""

import math

from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.files.cases.form import form_of

NEW_DEPARTURES = 4


def first_stage_work(case: Case) -> Number:
    """The work on all orders before they can leave."""
    work = next(field for field in form_of(case.model).orders.fields if field.is_work)
    total: Number = sum(getattr(order, work.name) for order in case.orders)
    return total


def suggested_period(case: Case) -> int:
    return max(1, math.ceil(first_stage_work(case) / NEW_DEPARTURES))
