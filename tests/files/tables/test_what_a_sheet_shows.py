"""Errors, formulas, merges, hidden rows and number formats."""

import io
import zipfile
from datetime import timedelta

import pytest

from scheduling.files.cases.case_file import read_case
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.choices import Choices
from scheduling.files.sheets.opening import read_sheets
from tests.files.tables.sheets import (
    HEADER,
    HOURS,
    Error,
    Formula,
    Page,
    Shown,
    csv,
    every_format,
    notes,
    ods,
    orders,
    refusal,
    rows_of,
    xls,
    xlsx,
)

TERMS = [
    ("Time unit", "h"),
    ("Delivery promise", 12),
    *(("Regular capacity", 3), ("Regular travel time", 5), ("Regular price", 10), ("Currency", "€")),
]
TIMETABLE = [("Departure", "Vehicles"), (15, 1), (30, 1)]


def whole(book=xlsx, terms=(), **sheets):
    rows = [("Term", "Value"), *(dict(TERMS) | dict(terms)).items()]
    return read_case(book(**{"Terms": rows, "Orders": [HEADER, *HOURS], "Timetable": TIMETABLE} | sheets), Choices())


@every_format
def test_an_error_in_a_term_names_its_sheet_cell_and_cure(book):
    assert refusal(whole, book, {"Delivery promise": Error("#N/A")}) == (
        'sheet "Terms", row 3, Delivery promise: cell B3 shows the error #N/A; mend its formula, or type the value'
    )


@pytest.mark.parametrize("term", ["Time unit", "Name", "Start", "Regular capacity", "Timetable rule", "Model"])
def test_no_broken_term_falls_back_to_its_default(term):
    assert "shows the error #REF!" in refusal(whole, terms={term: Error("#REF!")})


@every_format
def test_a_broken_row_does_not_vanish(book):
    broken = [Error("#REF!")] * 3
    for rows, cell in (([*HOURS[:2], broken, *HOURS[3:]], "A4"), ([*HOURS, (), broken], "C8")):
        assert f"cell {cell} shows the error #REF!" in refusal(orders, book(S=[HEADER, *rows]))


def test_a_broken_optional_cell_is_not_taken_as_empty():
    assert "cell B3 shows the error #DIV/0!" in refusal(whole, Timetable=[*TIMETABLE[:2], (30, Error("#DIV/0!"))])
    for content in (xlsx(S=[("Order", "Work", "Due"), ("A", 1, Error("#N/A"))]), "Order,Work,Due\nA,1,#NV"):
        assert "cell C2 shows the error #N" in refusal(rows_of, "timetable", content, "due")
    assert "cell A2 shows the error #NAME?" in refusal(orders, "Order,M1,M2\n#NAME?,1,2")
    assert orders("Order,M1,M2\n#12,1,2\n#A,1,2") == [("#12", 1, 2), ("#A", 1, 2)]


def test_a_broken_cell_of_a_matrix_is_not_a_machine_that_cannot():
    sheets = {it.name: list(map(list, it.rows)) for it in read_sheets(template_workbook("routing"), Choices())}
    sheets["Unit times"][1][2] = Error("#N/A")
    assert "cell C2 shows the error #N/A" in refusal(read_case, xlsx(**sheets), Choices())


@every_format
def test_errors_in_a_column_that_is_not_used_do_no_harm(book):
    rows = [(*HEADER, "Customer"), *((*row, Error("#N/A")) for row in HOURS), (None, None, None, Error("#N/A"))]
    assert orders(book(S=rows)) == HOURS


@pytest.mark.parametrize(("book", "stored"), [(xlsx, ""), (xlsx, 0), (ods, "")])
def test_a_formula_that_was_never_calculated_is_called_that(book, stored):
    message = refusal(whole, book, {"Delivery promise": Formula("=6*2", stored)})
    assert "cell B3 holds a formula (=6*2) that was never calculated; recalculate" in message


def test_a_calculated_formula_gives_its_value_also_where_that_is_0():
    assert orders(xlsx(S=[HEADER, ("A", Formula("=1+1", 2), Formula("=1-1", 0))])) == [("A", 2, 0)]


@every_format
def test_merged_cells_give_their_value_to_each_row(book):
    rows = [("Order", "Processing", "Due"), ("A", 6, 6), ("B", 3), ("C", 3), ("D", 2, 14), ("E", 1)]
    assert rows_of("timetable", book(S=Page(rows, [(1, 2, 3, 2)])), "due") == [6, 6, 6, 14, None]


def test_a_merge_can_make_a_row_taller_or_be_a_heading():
    rows = [(*HEADER, "Note"), (*HOURS[0], "rush"), (None, None, None, "call first"), ("Tuesday",), HOURS[1]]
    merges = [(1, 0, 2, 0), (1, 1, 2, 1), (1, 2, 2, 2), (3, 0, 3, 3)]
    assert orders(xlsx(S=Page(rows, merges))) == HOURS[:2]


@every_format
def test_hidden_rows_are_counted_and_can_be_left_out(book):
    content = book(S=Page([HEADER, *HOURS], hidden=(2, 4)))
    assert orders(content) == HOURS
    assert "2 hidden or filtered rows were read too (rows 3, 5)" in notes(content)
    assert "Leave them out: --hidden skip" in notes(content)
    assert orders(content, hidden="skip") == HOURS[::2]
    assert "were left out" in notes(content, hidden="skip")


@pytest.mark.parametrize("total", [(30, 17), (22, 13)])
def test_a_total_may_count_hidden_rows_or_not(total):
    content = xlsx(S=Page([HEADER, *HOURS, ("Total", *total)], hidden=(2,)))
    assert (orders(content), len(orders(content, hidden="skip"))) == (HOURS, 4)


def test_a_filter_on_our_own_workbook_is_noticed(five_orders):
    sheets = {it.name: it.rows for it in read_sheets(case_workbook(five_orders), Choices())}
    content = xlsx(**sheets | {"Orders": Page(sheets["Orders"], hidden=(1,))})
    assert read_case(content, Choices()).case == five_orders
    assert read_case(content, Choices(hidden="skip")).case.orders == five_orders.orders[1:]


@every_format
def test_of_two_columns_with_one_title_the_one_in_view_counts(book):
    assert orders(book(S=Page([("Order", "M1", "M1", "M2"), ("A", 9, 1, 2)], hidden_columns=(1,)))) == [("A", 1, 2)]


@every_format
def test_an_id_is_as_its_format_shows_it(book):
    rows = [HEADER, (Shown(7, "000", "007"), 1, 2), (Shown(12, '"WO-"0000', "WO-0012"), 1, 2), (13, 1, 2)]
    assert [order[0] for order in orders(book(S=rows))] == ["007", "WO-0012", "13"]


@every_format
def test_a_unit_in_the_number_format(book):
    rows = [(name, *(Shown(60 * it, '0 "min"', f"{60 * it} min") for it in times)) for name, *times in HOURS]
    assert orders(book(S=[HEADER, *rows])) == HOURS
    assert whole(book, {"Regular travel time": Shown(90, "0\\ \\m\\i\\n", "90 min")}).case.regular.travel == 1.5


@every_format
def test_a_duration_over_a_day(book):
    rows = [HEADER, ("A", *(Shown(timedelta(hours=it), "[h]:mm:ss", f"{it}:00:00") for it in (30, 24)))]
    assert orders(book(S=rows)) == [("A", 30, 24)]


@every_format
def test_time_cells_under_minutes_and_seconds_are_read_as_they_show(book):
    typed, formatted = Shown(timedelta(hours=2.5), "h:mm", "2:30"), Shown(timedelta(minutes=3), "mm:ss", "03:00")
    assert orders(book(S=[("Order", "M1 (mm:ss)", "M2 (mm:ss)"), ("A", typed, formatted)]), "min") == [("A", 2.5, 3)]


def test_money_in_another_currency_is_refused():
    assert whole(terms={"Regular price": "120 EUR"}).case.regular.cost == 120
    for price in ("$120", Shown(120, '0 "USD"', "")):
        assert "the case is in €" in refusal(whole, terms={"Regular price": price})


def locked_zip():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.xml", csv(HEADER))
        archive.infolist()[0].flag_bits |= 1
    return content.getvalue()


def locked_xls():
    """The record that announces encryption takes the place of the second."""
    return xls(S=[HEADER]).replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00")


@pytest.mark.parametrize(
    "make",
    [
        lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1016) + "EncryptedPackage".encode("utf-16-le"),
        lambda: ods("<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>", S=[HEADER]),
        locked_zip,
        locked_xls,
    ],
)
def test_a_workbook_with_a_password_is_called_that(make):
    assert "locked with a password" in refusal(orders, make())
