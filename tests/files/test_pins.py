import io
import json

import pytest
from python_calamine import CalamineWorkbook

from scheduling import InvalidInputError, Pin, generate_case, load_case, save_case
from scheduling.files.cases.case_file import case_text, parse_case
from scheduling.files.cases.links import encode_link
from scheduling.files.cases.overrides import Overrides
from scheduling.files.cases.workbook.reading import case_in
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.files.sheets.cells import Sheet
from scheduling.interstage.pins import add_pin, go_back_to, remove_pin, rename_pin
from scheduling.wording.differences import differences


@pytest.fixture
def pinned(five_orders):
    return add_pin(add_pin(five_orders, "Today").replace(responsiveness=20), "Relaxed")


def sheets_of(case):
    book = CalamineWorkbook.from_filelike(io.BytesIO(case_workbook(case)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def read(sheets):
    found = [Sheet(name, [[None if c == "" else c for c in row] for row in rows]) for name, rows in sheets.items()]
    return case_in(found, Choices(), Overrides()).case


def test_pins_are_added_renamed_gone_back_to_and_removed(pinned, five_orders):
    renamed = rename_pin(pinned, "Today", "  Last\n week ")
    assert [(pin.name, pin.case.responsiveness) for pin in renamed.pins] == [("Last week", 12), ("Relaxed", 20)]
    back = go_back_to(renamed, "Last week")
    assert (back.responsiveness, back.pins) == (12, renamed.pins)
    assert remove_pin(remove_pin(back, "Relaxed"), "Last week") == five_orders
    assert back.essentials() == five_orders.essentials()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda case: add_pin(case, "Today "), 'a pin called "Today" already'),
        (lambda case: rename_pin(case, "Relaxed", "Today"), 'a pin called "Today" already'),
        (lambda case: add_pin(case, " "), "expected a name of 1 to 60 characters"),
        (lambda case: remove_pin(case, "Gone"), 'no pin called "Gone"'),
        (lambda case: Pin(name="Outer", case=case), "cannot have pins of its own"),
        (lambda case: case.replace(pins=case.pins * 2), '"Today" is in rows 1, 3'),
        (lambda case: case.replace(pins=case.pins * 4), "there are 8 pins; the limit is 6"),
    ],
)
def test_wrong_pins_are_refused(pinned, change, message):
    with pytest.raises(InvalidInputError, match=message):
        change(pinned)


def test_a_fault_inside_a_pin_is_placed(pinned):
    fields = json.loads(case_text(pinned))
    fields["pins"][0]["case"]["pins"] = [{"name": "Inner", "case": {}}]
    fields["pins"][1]["case"]["orders"][2]["m1"] = -1
    with pytest.raises(InvalidInputError) as refusal:
        parse_case(json.dumps(fields))
    places = [problem.place for problem in refusal.value.problems]
    assert places == ["pins, row 1, case", 'pins, row 2, case, orders, row 3 (id "3"), m1']


def test_only_files_with_pins_mention_them_or_need_the_newer_format(five_orders, pinned):
    assert "pins" not in case_text(five_orders)
    for case, version in ((five_orders, 1), (pinned, 2)):
        sheets = sheets_of(case)
        assert ("Pins" in sheets) == bool(case.pins)
        assert ["Format", version] in [row[:2] for row in sheets["Terms"]]


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_large_pins_come_back_whole(tmp_path, suffix):
    case = add_pin(add_pin(generate_case(1000, 1), "=1+1").replace(responsiveness=None), "007")
    save_case(case, tmp_path / f"case.{suffix}")
    assert load_case(tmp_path / f"case.{suffix}") == case


def test_six_pins_of_100_orders_fit_a_link():
    case = generate_case(100, 1)
    for promise in range(6):
        case = add_pin(case.replace(responsiveness=promise), f"Promise {promise}")
    assert encode_link(case) is not None
    with pytest.raises(InvalidInputError, match="at most 6; remove one first"):
        add_pin(case, "One more")


def test_a_spreadsheet_can_edit_the_case_and_rename_or_delete_pins(pinned):
    sheets = sheets_of(pinned)
    sheets["Orders"][1][1] = 9
    sheets["Pins"][1][0] = 2026.0
    del sheets["Pins"][2]
    case = read(sheets)
    assert (case.orders[0].m1, case.pins) == (9, (pinned.pins[0].replace(name="2026"),))


def test_a_damaged_pin_is_named_and_a_sheet_of_the_users_own_is_passed_over(pinned):
    sheets = sheets_of(pinned)
    sheets["Pins"][2][2] = sheets["Pins"][2][2][:-5]
    with pytest.raises(InvalidInputError, match='sheet "Pins", row 3: the pinned case was edited or cut short'):
        read(sheets)
    assert read(sheets | {"Pins": [["Pin", "Length"], ["Dowel", 30]]}).pins == ()


def test_differences_name_only_what_differs_even_where_totals_agree(five_orders):
    first, second, *rest = five_orders.orders
    swapped = five_orders.replace(orders=(first.replace(m1=8), second.replace(m1=2), *rest), responsiveness=None)
    assert differences([five_orders, swapped]) == {
        "Delivery promise": ["12", "none"],
        "Orders": ["5 orders, 30 + 17 of work", "5 orders, 30 + 17 of work (2 changed)"],
    }
    assert differences([five_orders.replace(express=None), five_orders])["Express vehicles"][0] == "not on offer"
