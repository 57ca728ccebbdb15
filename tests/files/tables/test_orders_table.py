import io
import zipfile
from datetime import time, timedelta
from fractions import Fraction
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, Names
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.paths import app_root
from tests.files.tables.sheets import read_orders

CLEAN = "order,m1,m2\n007,1.5,4\nNA,1200,0.25\nCrème,3,2\n"
MEANT = [("007", Fraction(3, 2), 4), ("NA", 1200, Fraction(1, 4)), ("Crème", 3, 2)]
CELLS = [["order", "m1", "m2"], ["007", 1.5, 4], ["NA", 1200, 0.25], ["Crème", 3, 2]]


def orders(content, unit="", /, **choices):
    return [(order.id, order.m1, order.m2) for order in read_orders(content, Choices(**choices), unit).rows]


def notes(content, unit=""):
    return " ".join(read_orders(content, Choices(), unit).understood.lines())


def faults(content, unit=""):
    with pytest.raises(InvalidInputError) as error:
        read_orders(content, Choices(), unit)
    return [str(problem) for problem in error.value.problems]


def question(content, unit="", /, **choices):
    with pytest.raises(AmbiguousInputError) as error:
        read_orders(content, Choices(**choices), unit)
    return error.value


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "[h]:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(index, 0, row)
    return content.getvalue()


FORMS = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "pasted": CLEAN.replace(",", "\t"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "semicolons": "order;m1;m2\r\n007;1,5;4\r\nNA;1.200;0,25\r\nCrème;3;2\r\n",
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "aligned": "order   m1    m2\n007     1,5   4\nNA      1200  0,25\nCrème   3     2",
    "quoted decimal commas": 'order,m1,m2\n007,"1,5",4\nNA,1200,"0,25"\nCrème,3,2',
    "thousands comma": CLEAN.replace("1200", '"1,200"'),
    "thousands space": CLEAN.replace("1200", "1\N{NARROW NO-BREAK SPACE}200"),
    "thousands apostrophe": CLEAN.replace("1200", "1'200.00"),
    "header case, order, units": " M2 [h] ,ORDER ID, m 1 (hours)\n4,007,1.5\n0.25,NA,1200\n2,Crème,3",
    **{
        header: CLEAN.replace("order,m1,m2", header)
        for header in (
            "job,p1,p2",
            "job,Time 1,Processing time 2",
            "id,Stage 1,Stage 2",
            "Job No.,machine_1,machine_2",
            "name,Upstream,Downstream time",
        )
    },
    "extra columns": "customer,order,m1,due,m2,note\nX,007,1.5,9,4,\nY,NA,1200,9,0.25,rush\nZ,Crème,3,9,2,",
    "title": "Orders, week 9\nexported by the planning office\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "totals": CLEAN + "Total,1204.5,6.25",
    "totals with no label": CLEAN + ",1204.5,6.25",
    "subtotals": CLEAN.replace("Crème", "Subtotal,1201.5,4.25\nCrème") + "Grand total,1204.5,6.25",
    "footnote": CLEAN + "\nTimes are estimates",
    "header again": CLEAN.replace("NA", "order,m1,m2\nNA"),
    "units in a row": CLEAN.replace("\n", "\n,(h),h\n", 1),
    "guarded id": CLEAN.replace("007", '"=""007"""'),
    "xlsx on a later sheet": workbook(Cover=[["Orders"]], Week=[["Week 9"], [], *CELLS, ["Sum", 1204.5, 6.25]]),
    **{kind: Path(__file__).with_name(f"orders.{kind}").read_bytes() for kind in ("xls", "ods")},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_files_orders(form):
    assert orders(FORMS[form]) == MEANT


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Müller", "José", "Ørsted"]),
        ("cp1250", ["Łódź", "Gdańsk"]),
        ("cp1250", ["Příbram", "Černá"]),
        ("cp1251", ["Заказ первый", "Стол", "Шкаф для книг", "Большое кресло"]),
        ("cp1254", ["Şişli", "Muğla"]),
        ("cp932", ["注文あ", "テーブル"]),
    ],
)
def test_a_code_page_is_recognised_or_asked_for_but_never_misread(encoding, names):
    content = ("order,m1,m2\n" + "".join(f"{name},1,2\n" for name in names)).encode(encoding)
    assert [order[0] for order in orders(content, encoding=encoding)] == names
    if encoding in ("cp1251", "cp1254", "cp932"):
        try:
            orders(content)
        except AmbiguousInputError as error:
            answers = error.question.answers
        else:
            answers = None
        if answers:
            assert names[0].split()[0] in answers[encoding]
            return
    assert [order[0] for order in orders(content)] == names
    assert "not UTF-8" in notes(content)


def test_ids_stay_as_typed():
    names = ["007", "7", "NA", "1e3", "null", "TRUE", "1.0", "注文", "=1+1", "<b>x</b>", "Total"]
    text = "order,m1,m2\n" + "".join(f"{name},1,2\n" for name in [*names, "last"])
    assert [order[0] for order in orders(text)] == [*names, "last"]
    assert orders(workbook(S=[["id", "m1", "m2"], [1001, 1, 2]])) == [("1001", 1, 2)]


def test_a_table_with_no_ids_is_numbered():
    assert orders("m1,m2\n5,6\n7,8") == [("1", 5, 6), ("2", 7, 8)]
    assert "numbered from 1" in notes("m1,m2\n5,6")


def test_columns_may_be_titled_as_the_plants():
    imported = read_orders("job,Painting,Welding\nA,1,2", Choices(), names=Names(m1="Welding", m2="Painting"))
    assert (imported.rows[0].m1, imported.rows[0].m2) == (2, 1)


def test_durations_and_units():
    assert orders("order,m1,m2\nA,1:30,0:40:00\nB,90 min,1 h 15 min", "hours") == [
        ("A", Fraction(3, 2), Fraction(2, 3)),
        ("B", Fraction(3, 2), Fraction(5, 4)),
    ]
    assert orders(workbook(S=[CELLS[0], ["A", time(1, 30), timedelta(hours=30)]]), "min") == [("A", 90, 1800)]
    assert orders("order,m1 (min),m2 (days)\nA,20,1", "h") == [("A", Fraction(1, 3), 24)]
    assert "converted from min to h" in notes("order,m1 (min),m2 (days)\nA,20,1", "h")
    assert read_orders("order,m1,m2\nA,1:30,2", Choices()).calendar.unit == "h"
    assert "not known" in faults("order,m1,m2\nA,1:30,2", "shifts")[0]


def test_spreadsheet_noise_is_dropped_and_other_rounding_is_stated():
    content = workbook(S=[CELLS[0], ["A", 0.1 + 0.2, 0.666666666666667]])
    assert orders(content) == [("A", Fraction(3, 10), Fraction(2, 3))]
    assert "rounded" not in notes(content)
    assert orders("order,m1,m2\nA,3.14159265,1")[0][1] == Fraction("3.14159265")
    assert "1 value was rounded, such as 3.1415926535898 to 3.141592" in notes("order,m1,m2\nA,3.1415926535898,1")
    assert "such as 0.333333333 to 1/3" in notes("order,m1,m2\nA,0.333333333,1")


def test_a_column_of_dates_is_not_offered_as_a_time_at_a_plant():
    table = (app_root() / "sample_data/furniture_week.xlsx").read_bytes()
    assert list(question(table).question.answers) == ["Quantity", "Machining (min)", "Finishing (min)", "Pallets"]


def test_totals_of_time_have_their_unit():
    assert "Totals: m1 1.5 h, m2 2 h." in read_orders("order,m1,m2\nA,90 min,2", Choices(), "h").understood.lines()


def test_what_was_understood():
    assert read_orders(FORMS["xlsx on a later sheet"], Choices()).understood.lines() == [
        'Read 3 rows from the sheet "Week".',
        'Columns: order from "order", m1 from "m1", m2 from "m2".',
        "Totals: m1 1,204.5, m2 6.25.",
        "1 row above the table was skipped.",
        "Row 7 holds totals and was skipped.",
    ]
    assert 'Columns not used: "customer", "due", "note".' in notes(FORMS["extra columns"])


@pytest.mark.parametrize(
    ("content", "unit", "flag", "value", "expected"),
    [
        ('order,m1,m2\nA,"1,234",2', "", "--decimal point", "point", [("A", 1234, 2)]),
        ("order;m1;m2\nA;1.250;2", "", "--decimal comma", "comma", [("A", 1250, 2)]),
        ("order,m1,m2\nA,1:30,2", "min", "--durations h:mm", "h:mm", [("A", 90, 2)]),
        ("order,m1,paint\nA,1,2", "", "--column m2=paint", "paint", [("A", 1, 2)]),
        ("order,m1,p2,stage 2\nA,1,2,3", "", '--column "m2=stage 2"', "stage 2", [("A", 1, 3)]),
        ("Kennung,m1,m2\nA,1,2", "", "--column order=Kennung", "Kennung", [("A", 1, 2)]),
        ("order,m1 (min),m2\nA,30,60", "h", "--unit min", "min", [("A", 0.5, 1)]),
        ("order,m1,m2\nA,1,2\nTotal,5,5", "", "--totals skip", "skip", [("A", 1, 2)]),
        ("m1,m2\n1,1\n1,1\n1,1\n3,3", "", "--totals skip", "skip", [(name, 1, 1) for name in "123"]),
        (workbook(May=CELLS[:2], June=CELLS), "", "--sheet June", "June", MEANT),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("--") else "",
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, unit, flag, value, expected):
    error = question(content, unit)
    assert flag in str(error)
    assert orders(content, unit, **vars(Choices().answer(error.question, value))) == expected


def test_a_table_with_no_header_is_asked_about_column_by_column():
    content, choices = "A,1,2\nB,3,4", Choices()
    for value in ("column C", "column B", "column A"):
        choices = choices.answer(question(content, **vars(choices)).question, value)
    assert orders(content, **vars(choices)) == [("A", 2, 1), ("B", 4, 3)]


def test_all_faults_are_listed_by_row_and_column():
    assert faults("Job,Stage 1,m2\nA,-1,\nB,soon,2\nA,1,2e9\n,1,2\nC,1,5,2\nD,,") == [
        'row 2, column Stage 1: found "-1", expected a number from 0 to 1,000,000,000',
        "row 2, column m2: is empty",
        'row 3, column Stage 1: found "soon", expected a number',
        'row 4, column Job: "A" is also in row 2; each order needs an id of its own',
        'row 4, column m2: found "2e9", expected a number from 0 to 1,000,000,000',
        "row 5, column Job: is empty; each order needs an id",
        'row 6: found 4 cells, but the header has 3; put a value with "," in quotes',
        "row 7, column Stage 1: is empty",
        "row 7, column m2: is empty",
    ]


def packed(size):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(size))
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b" \n", "the file is empty"),
        (lambda: "order,m1,m2\nü é,1,2\n".encode() + b"\xff", "line 3: the text is not UTF-8"),
        (lambda: "order,m1,m2", "no orders"),
        (lambda: "order,m1\nA,1", 'expected a column "m2"'),
        (lambda: 'order,m1,m2\n"A,1,2\nB,1,2', "quotation mark is not closed"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0", "this is not a table"),
        (lambda: FORMS["ods"][:300], "may be damaged"),
        (lambda: FORMS["xls"][:900], "may be damaged"),
        (lambda: "m1,m2\n" + "1,2\n" * 5_001, "the limit is 5,000"),
        (lambda: b"x" * (10 * 2**20 + 1), "limit of 10 MB"),
        (lambda: packed(101 * 2**20), "unpacks to more than"),
        (lambda: workbook(S={0: CELLS[0], 1_000_000: [None] * 16_000 + [1]}), "2,000,000 cells"),
    ],
)
def test_a_file_that_is_no_table_or_too_large_is_refused(make, cause):
    assert cause in faults(make())[0]


PIECES = [
    *',;\t"\n\r :.-/()',
    "0",
    "1",
    "12",
    "1,234",
    "1:30",
    "h",
    "e9",
    "m1",
    "m2",
    "Total",
    "é",
    "²",
    "٣",
    "sep=",
    "\0",
]


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.integers(0, len(CLEAN)), st.sampled_from(PIECES)), max_size=6), st.sampled_from(["", "min"])
)
def test_a_mangled_table_is_read_or_refused_with_a_message(edits, unit):
    text = CLEAN
    for position, piece in edits:
        text = text[:position] + piece + text[position + 1 :]
    try:
        outcome = orders(text.encode(), unit)
    except InvalidInputError as error:
        outcome = str(error)
    assert outcome
