"""Units, wherever people put them."""

from fractions import Fraction

import pytest

from scheduling import InterstageCase, Order
from scheduling.files.cases.case_file import read_case
from scheduling.files.cases.workbook.writing import template_workbook
from scheduling.files.choices import Choices
from scheduling.files.sheets.opening import read_sheets
from scheduling.models import MODELS
from tests.files.tables.sheets import (
    HEADER,
    HOURS,
    MINUTES,
    Page,
    Shown,
    asked,
    csv,
    notes,
    orders,
    refusal,
    rows_of,
    xlsx,
)

PER_PIECE = [(name, 30, 2 * m1, 2 * m2) for name, m1, m2 in HOURS]
RATES = [(name, 120, 120 // m1, 120 // m2) for name, m1, m2 in HOURS]
MIXED = [(*(MINUTES if at % 2 else HOURS)[at], "min" if at % 2 else "Std.") for at in range(5)]

FORMS = {
    **{
        title: csv(title.split(","), (), HEADER, *MINUTES)
        for title in (
            *("Week 10 (all times in minutes)", "Processing times [min]", "Unit:,minutes", "Minutes", "Times in mins"),
            *("Alle Zeiten in Minuten", "Durées en minutes", "Plan for 5 days - minutes per order"),
        )
    },
    **{
        f"no unit in {title}": csv([title], HEADER, *HOURS)
        for title in (
            "Week 10",
            "Plan for 5 days",
            "Day shift",
            "Second plant",
            "Orders per week",
            "Trucks every 30 min",
        )
    },
    "a footnote with no gap": csv(HEADER, *MINUTES, ["Note: times are in minutes"]),
    "before the name": csv(("Order", "Minutes M1", "Minutes M2"), *MINUTES),
    "after a slash": csv(("Order", "M1/min", "M2 / min"), *MINUTES),
    "a rate for a shift": csv(
        ("Order", "Qty", "M1 (pcs/8h)", "M2 (pcs/8 h)"), *((n, 15, a, b) for n, _, a, b in RATES)
    ),
    "a thousand pieces": csv(
        ("Order", "Qty", "M1 (min/1000)", "M2 (min/1000)"), *((n, 1000, a, b) for n, a, b in MINUTES)
    ),
    "a footnote": csv(HEADER, *MINUTES, (), ["All times in minutes"]),
    "beside the header": csv((*HEADER, None, "Times in minutes"), *MINUTES),
    "the sheet's name": xlsx(Minutes=[HEADER, *MINUTES]),
    "a merged heading": xlsx(S=Page([(None, "Minutes"), HEADER, *MINUTES], [(0, 1, 0, 2)])),
    "a heading beside a merged title": xlsx(
        S=Page([("Order", "Time (min)"), (None, "M1", "M2"), *MINUTES], [(0, 0, 1, 0), (0, 1, 0, 2)])
    ),
    "a heading saved as text": csv((None, "Minutes", None), HEADER, *MINUTES),
    "a heading for each": csv((None, "min", "h"), HEADER, *((name, 60 * m1, m2) for name, m1, m2 in HOURS)),
    "a title over a caption": csv(["Times in minutes"], ("Order", "M1 (h)", "M2 (h)"), *HOURS),
    "a column": csv((*HEADER, "Unit"), *((*row, "min") for row in MINUTES)),
    "a column of any title": csv((*HEADER, "ZE"), *MIXED),
    "a column for each": csv(("Order", "M1", "UoM", "M2", "UoM"), *((n, 60 * a, "MIN", b, "H") for n, a, b in HOURS)),
    "named columns": csv((*HEADER, "M1 unit", "M2 unit"), *((n, 60 * a, b, "min", "h") for n, a, b in HOURS)),
    "a column of pieces": csv((*HEADER, "Unit"), *((*row, "pcs") for row in HOURS)),
    "a column of sizes": csv((*HEADER, "Size"), *((*row, "S") for row in HOURS)),
    "a pattern": csv(("Order", "M1 (mm:ss)", "M2 [m:ss]"), *((n, f"{a}:00", f"{b}:00") for n, a, b in MINUTES)),
    "a pattern without a colon": csv(
        ("Order", "M1 (hhmm)", "M2 hhmm"), *((n, a * 100, f"0{b}00") for n, a, b in HOURS)
    ),
    **{
        titles: csv(("Order", *titles.split(",")), *PER_PIECE)
        for titles in (
            *(
                "Qty,M1 (min/pc),M2 (min/pc)",
                "Pieces,M1 min per piece,M2 minutes each",
                "Menge,M1 [min/Stk],M2 min/Stück",
            ),
            *("Lot size,M1 cycle time (min),M2 cycle time (min)", "Pallets,M1 (min/pallet),M2 (min per pallet)"),
        )
    },
    "pieces in the title": csv(["Minutes per piece"], ("Order", "Qty", "M1", "M2"), *PER_PIECE),
    "pieces in a row of units": csv(("Order", "Qty", "M1", "M2"), (None, "pcs", "min/pc", "min/pc"), *PER_PIECE),
    "pieces in a column": csv(("Order", "Qty", "M1", "M2", "Unit"), *((*row, "min/pc") for row in PER_PIECE)),
    "a hundred pieces": csv(
        ("Order", "Qty", "M1 (h/100 pcs)", "M2 (h per 100 pcs)"), *((n, 50, 2 * a, 2 * b) for n, a, b in HOURS)
    ),
    **{
        titles: csv(("Order", *titles.split(",")), *RATES)
        for titles in (
            *(
                "Quantity,M1 (pcs/h),M2 (pcs/h)",
                "Units,M1 units per hour,M2 rate (per hour)",
                "Stück,M1 (Stk/h),M2 PPH",
            ),
            "Weight (kg),M1 (kg/h),M2 (kg/h)",
        )
    },
    "a quantity beside whole times": csv(("Order", "Qty", "M1", "M2"), *((n, 30, a, b) for n, a, b in HOURS)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_hours(form):
    assert orders(FORMS[form]) == HOURS


def test_what_was_converted_or_multiplied_is_stated():
    assert 'taken in min, as "Minutes" says' in notes(FORMS["Minutes"])
    assert '"M1 (min/pc)" is the time for each piece, so it multiplies "Qty"' in notes(
        FORMS["Qty,M1 (min/pc),M2 (min/pc)"]
    )


def test_a_unit_that_is_not_known_is_pointed_out():
    assert '"takt" under "Unit" is not a known unit' in notes("Order,M1,M2,Unit\nA,1,2,takt")
    assert "not a known unit" not in notes(FORMS["a column of pieces"])
    assert "expected a unit of time" in refusal(orders, "Order,M1,M2,Time unit\nA,1,2,takt")


def test_a_row_of_units_also_holds_for_chosen_columns():
    content = csv(("Order", "Cutting", "Sewing"), (None, "min", "min"), *MINUTES)
    assert orders(content, columns={"m1": "Cutting", "m2": "Sewing"}) == HOURS
    assert orders(content.replace("Order", "Kennung"), columns={"m1": "B", "m2": "C", "order": "A"}) == HOURS


def test_a_case_without_a_unit_takes_the_tables():
    assert orders(FORMS["a column"], "") == MINUTES


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        (csv(["Minutes of the planning meeting"], HEADER, *HOURS), "--unit h"),
        (xlsx(S=[HEADER, ("A", Shown(90, '0 "min"', ""), 30)]), "--unit min"),
        (csv(("Order", "Size", "M1 (min/pc)", "M2 (min/pc)"), *PER_PIECE), "--column quantity=Size"),
        (csv(("Order", "M1 (min/pc)", "M2 (min/pc)"), *MINUTES), "--column quantity=none"),
        (csv(("Order", "M1 (m)", "M2 (m)"), *MINUTES), "--unit min"),
        (csv(("Order", "Qty", "M1 rate", "M2 rate"), *RATES), "--unit h"),
    ],
    ids=lambda it: it if it[:2] == "--" else "",
)
def test_what_is_open_is_asked(content, flag):
    assert flag in asked(orders, content)


def test_the_answers_settle_it():
    assert (
        orders(csv(("Order", "Size", "M1 (min/pc)", "M2 (min/pc)"), *PER_PIECE), columns={"quantity": "Size"}) == HOURS
    )
    assert orders(csv(("Order", "M1 (min/pc)", "M2 (min/pc)"), *MINUTES), columns={"quantity": "none"}) == HOURS
    assert orders(csv(("Order", "Qty", "M1 rate", "M2 rate"), *RATES), unit="h") == HOURS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Order,M1,M2,Unit\nA,1,2,min\nB,1,2,shifts", 'row 3, column Unit: found "shifts", expected a unit of time'),
        ("Order,M1,M2,Unit\nA,1,2,min\nB,1,2,", "row 3, column Unit: is empty"),
        ("Order,Qty,M1 (pcs/h),M2 (pcs/h)\nA,5,0,2", "expected a rate above 0"),
        ("Order,Qty,M1 (pcs/h),M2 (pcs/h)\nA,,1,2", "row 2, column Qty: is empty"),
        ("Order,Qty,M1 (pcs/shift),M2 (pcs/shift)\nA,5,1,2", "whose length is not known"),
        ("Order,M1 (pcs/h),M2 (pcs/h)\nA,1,2", "holds a rate; add a column with each quantity"),
    ],
)
def test_a_unit_that_cannot_be_followed_is_a_fault(content, message):
    assert message in refusal(orders, content)


def test_many_odd_rates_still_give_a_case(five_orders):
    rates = [rate for rate in range(11, 400) if all(rate % it for it in range(2, rate))]
    found = orders(csv(("Order", "Qty", "M1 (pcs/h)", "M2 (pcs/h)"), *((f"A{it}", 100, it, it) for it in rates)))
    case = five_orders.replace(orders=[Order(id=name, m1=m1, m2=m2) for name, m1, m2 in found])
    assert isinstance(case, InterstageCase)
    assert all(0 <= Fraction(100, rate) - order.m1 < 1e-6 for rate, order in zip(rates, case.orders, strict=True))


def test_other_models_follow_the_same_units():
    table = [("Order", "Processing", "Deadline"), ("A", 90, 600)]
    assert rows_of("deadlines", csv(["All times in minutes"], *table), "processing", "deadline") == [(1.5, 10)]
    assert rows_of("deadlines", "Order,Qty,Processing (s/pc),Due\nA,900,6,8", "processing", "deadline") == [(1.5, 8)]
    drives = "Minutes per piece\nOrder,Qty,Processing,From plant (min)\nA,10,6,30"
    assert rows_of("rounds", drives, "processing", "from_plant") == [(1, 0.5)]


def test_terms_and_matrices_follow_a_title():
    terms = [["All times in minutes"], ["Time unit", "h"], ["Express capacity", 1], ["Express travel time", 90]]
    terms += [["Express return time", 1, "h"], ["Express price", 5], ["Express vehicles", 1]]
    express = read_case(xlsx(Terms=terms, Orders=[HEADER, *HOURS]), Choices()).case.express
    assert (express.travel, express.return_time) == (1.5, 1)
    sheets = {it.name: it.rows for it in read_sheets(template_workbook("routing"), Choices())}
    sheets["Travel"] = [
        ["Driving times in minutes"],
        [None, "Dairy", "Bakery"],
        ["plant", 90, 120],
        ["Dairy", None, 60],
        ["Bakery", 75],
    ]
    sheets["Unit times"] = [
        ["pcs/h", "Press 1", "Press 2"],
        ["A-101", 10, "20/3"],
        ["A-102", 10],
        ["A-103", "25/3", 10],
    ]
    assert read_case(xlsx(**sheets), Choices()).case == MODELS["routing"].example
