"""A row for each operation, and orders across the columns."""

import pytest

from tests.files.tables.sheets import (
    HEADER,
    HOURS,
    MINUTES,
    Error,
    Page,
    asked,
    csv,
    notes,
    orders,
    refusal,
    rows_of,
    xlsx,
)

STEPS = [(name, step, time) for name, *times in HOURS for step, time in zip(("Cutting", "Sewing"), times, strict=True)]
BY_STEP = ("Order", "Operation", "Hours")
ACROSS = list(zip(HEADER, *HOURS, strict=True))

FORMS = {
    "a row for each operation": csv(BY_STEP, *STEPS),
    "sorted by operation": csv(BY_STEP, *STEPS[::2], *STEPS[1::2]),
    "in minutes": csv(("Work order", "Work center", "Run time (min)"), *((n, s, 60 * t) for n, s, t in STEPS)),
    "numbered": csv(
        ("Order", "Op no", "Resource", "Time"),
        *((n, *it) for n, a, b in HOURS for it in ((20, "Assembly", b), (10, "Welding", a))),
    ),
    "named as the plants": csv(
        ("Job", "Machine", "Time"), *((n, *it) for n, a, b in HOURS for it in (("M2", b), ("M1", a)))
    ),
    "several at each plant": csv(
        ("Order", "Operation", "Plant", "Hours"),
        *((n, *it) for n, a, b in HOURS for it in ((10, "Ulm", a - 1), (20, "Ulm", 1), (30, "Linz", b))),
    ),
    "each id once": csv(BY_STEP, *((n if s == "Cutting" else None, s, t) for n, s, t in STEPS), ("Total", None, 47)),
    "merged ids": xlsx(S=Page([BY_STEP, *STEPS], [(at, 0, at + 1, 0) for at in range(1, 11, 2)])),
    "for each piece": csv(("Auftrag", "Was", "Menge", "Zeit (min/Stk)"), *((n, s, 30, 2 * t) for n, s, t in STEPS)),
    "with a column of units": csv(("Order", "Step", "Duration", "Unit"), *((n, s, 60 * t, "min") for n, s, t in STEPS)),
    "across": csv(*ACROSS),
    "across, with an empty corner": csv(*ACROSS).removeprefix("Order"),
    "across, under a title": csv(["Times in minutes"], (), *zip(HEADER, *MINUTES, strict=True)),
    "across, with units and totals": csv(
        *zip(HEADER, (None, "min", "min"), *MINUTES, ("Total", 1800, 1020), strict=True)
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_orders(form):
    assert orders(FORMS[form]) == HOURS


def test_which_operation_is_which_is_stated_and_can_be_changed():
    assert 'Taken: m1 from "Cutting", m2 from "Sewing"' in notes(csv(BY_STEP, *STEPS))
    assert orders(csv(BY_STEP, *STEPS), columns={"m1": "sewing"}) == [(name, m2, m1) for name, m1, m2 in HOURS]


def test_operations_in_no_clear_sequence_are_asked_about():
    assert "--column m1=Cutting" in asked(orders, csv(BY_STEP, *STEPS[:-2], *STEPS[:-3:-1]))
    three = csv(BY_STEP, *((n, *it) for n, a, b in HOURS for it in (("Saw", a - 1), ("Drill", 1), ("Paint", b))))
    assert '--column "m1=Saw+Drill"' in asked(orders, three)
    assert orders(three, columns={"m1": "Saw+Drill"}) == HOURS
    assert 'Operations not used: "Drill"' in notes(three, columns={"m1": "Saw", "m2": "Paint"})


def test_faults_name_the_cell_in_the_file():
    assert 'row 10, column Operation: "A5" has no row for "Sewing"' in refusal(orders, csv(BY_STEP, *STEPS[:-1]))
    assert refusal(orders, csv(BY_STEP, *STEPS[:-1], ("A5", "Sewing", "x"))) == (
        'row 11, column Hours: found "x", expected a number'
    )
    content = xlsx(S=[*ACROSS[:2], ("M2", 3, Error("#REF!"), 5, 2, "soon")])
    assert refusal(orders, content).splitlines() == [
        'sheet "S", column C, row M2: cell C3 shows the error #REF!; mend its formula, or type the value',
        'sheet "S", column F, row M2: found "soon", expected a number',
    ]


def test_orders_across_under_titles_of_ones_own():
    content = csv(*zip(("Order", "Cutting", "Sewing"), *HOURS, strict=True))
    assert "--rows machines" in asked(orders, content)
    assert orders(content, columns={"m1": "Cutting", "m2": "Sewing"}) == HOURS


def test_orders_that_are_called_like_columns_are_asked_about():
    content = "Job,P1,P2,P3\nM1,1,2,3\nM2,4,5,6"
    assert "--rows machines" in asked(orders, content)
    assert orders(content, rows="machines") == [("P1", 1, 4), ("P2", 2, 5), ("P3", 3, 6)]
    assert orders("Job,M1,M2\nP1,1,4\nP2,2,5") == [("P1", 1, 4), ("P2", 2, 5)]


def test_other_models_take_both_layouts():
    across = "Order,A,B\nProcessing,1,2\nDeadline,8,9"
    assert rows_of("deadlines", across, "processing", "deadline") == [(1, 8), (2, 9)]
    steps = "Order,Operation,Time,Due\nA,Saw,1,8\nA,Glue,2,\nB,Saw,3,7\nB,Glue,4,9"
    assert "processing=Saw+Glue" in asked(rows_of, "deadlines", steps, "id")
    assert rows_of("deadlines", steps, "processing", "deadline", columns={"processing": "Saw+Glue"}) == [(3, 8), (7, 9)]
