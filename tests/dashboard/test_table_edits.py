import pytest

from scheduling.dashboard.editor.grid_edits import GridColumn, GridLine, carried_over, sift, with_edits
from scheduling.dashboard.widgets import typed

COLUMNS = [GridColumn("id", "Order", ""), *(GridColumn(name, name, "", parse=typed.duration) for name in ("m1", "m2"))]


def rows(text):
    cells = (row.split(",") for row in text.split())
    return [{column.field: cell or None for column, cell in zip(COLUMNS, row, strict=True)} for row in cells]


def write(case, orders):
    return case.replace(orders=orders)


def orders_of(case):
    return " ".join(f"{order.id},{order.m1},{order.m2}" for order in case.orders)


def edited(case, lines, text):
    return sift(case, with_edits(lines, rows(text)), COLUMNS, write)


@pytest.fixture
def start(five_orders):
    table = rows("a,1,1 b,2,2 c,3,3")
    return write(five_orders, table), [GridLine(row, row) for row in table]


@pytest.mark.parametrize(
    ("steps", "expected", "fault"),
    [
        (["a,5x,1 b,2,2 c,3,3", "a,5x,1 b,7,2 c,3,3", "a,5x,8 b,7,2 c,3,3"], "a,1,8 b,7,2 c,3,3", "5x"),
        (["a,4,1 b,2,2 c,3,3", "a,5x,1 b,2,2 c,3,3"], "a,4,1 b,2,2 c,3,3", "5x"),
        (["a,-1,8 b,7,2 c,3,3"], "a,1,8 b,7,2 c,3,3", "-1"),
        (["a,1,1 b,2,2 a,9,3"], "a,1,1 b,2,2 c,9,3", "id of its own"),
        (["a,1,1 b,2,2 c,3,3 d,4,", "a,6,1 b,2,2 c,3,3 d,4,"], "a,6,1 b,2,2 c,3,3", "row 4"),
        (["a,1,1 b,2,2 c,5x,3", "b,2,2 c,5x,3", "b,2,2 c,5x,3 d,4,4"], "b,2,2 c,3,3 d,4,4", "Row 2"),
        ([""], "a,1,1 b,2,2 c,3,3", "0 orders"),
        (["", "x,1,2"], "x,1,2", None),
        (["a,5x,1 b,7,2 c,3,3", "a,5,1 b,7,2 c,3,3"], "a,5,1 b,7,2 c,3,3", None),
        (["a,1,1 b,2,2 c,3,3 ,,"], "a,1,1 b,2,2 c,3,3", None),
    ],
)
def test_good_edits_apply_and_only_the_wrong_one_waits(start, steps, expected, fault):
    case, lines = start
    for step in steps:
        case, lines, problems = edited(case, lines, step)
    assert orders_of(case) == expected
    assert [fault in str(problem) for problem in problems] == [True] * bool(fault)


def test_waiting_cells_stay_with_their_rows_when_the_case_changes_elsewhere(start):
    _, lines, _ = edited(*start, "a,1,1 b,5x,2 c,3,3 d,,")
    carried = carried_over(lines, rows("b,2,9 c,3,3"))
    assert [line.shown for line in carried] == rows("b,5x,9 c,3,3 d,,")
