from dataclasses import replace
from datetime import datetime
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, RoutingCase, load_orders, solve
from scheduling.files.cases.case_file import case_text, parse_case, read_case
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.overrides import Overrides
from scheduling.files.cases.routing import layout
from scheduling.files.cases.routing.edits import with_matrix, with_table
from scheduling.files.cases.routing.parts import Parts
from scheduling.files.cases.routing.sheets import with_order_table
from scheduling.files.cases.samples import samples
from scheduling.files.cases.workbook.reading import case_in
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.choices import Choices
from scheduling.files.results import exports
from scheduling.files.results.outbound.tables import payment_sentences
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.opening import read_sheets
from scheduling.models import MODELS

CASE = MODELS["routing"].example
NAMES = ["007", "7", "=1+1", "Total", "#", "#1", " a ", "a", "A", '"\\', "Line (min)", "x", "Plant", "1:30", "id"]
amounts = st.builds(Fraction, st.integers(0, 1000), st.sampled_from([1, 3, 10, 1000]))


@st.composite
def cases(draw):
    orders, machines, customers, vehicles = (
        draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True)) for _ in range(4)
    )

    def row(names):
        return {name: draw(amounts) for name in names}

    def square(first, names):
        return {a: row(b for b in names if b != a or draw(st.booleans())) for a in (first, *names)}

    coordinate = st.floats(-1e9, 1e9)
    return RoutingCase(
        time_unit=draw(st.sampled_from(["", "h", "shifts"])),
        setup_cost=draw(st.integers(0, 9)),
        max_trip=draw(st.none() | amounts),
        machines=[{"id": name, "release": draw(amounts)} for name in machines],
        customers=customers,
        vehicles=[{"id": name, "capacity": draw(amounts), "direct_cost": row(customers)} for name in vehicles],
        orders=[
            {"id": name, "customer": draw(st.sampled_from(customers)), "quantity": 2, "pallets": draw(amounts)}
            | {"unit_time": row(machines[draw(st.integers(0, len(machines) - 1)) :])}
            | {"window": sorted(row("ab").values())}
            for name in orders
        ],
        setup=square("start", orders),
        travel=square("plant", customers),
        positions=draw(st.dictionaries(st.sampled_from(["plant", *customers]), st.tuples(coordinate, coordinate))),
    )


@pytest.fixture(scope="module")
def edited():
    """Reads the template with some sheets replaced, or with `None` removed, and some terms set."""
    template = {it.name: it.rows for it in read_sheets(template_workbook("routing"), Choices())}

    def read(terms=(), **sheets):
        rows = template | {name.replace("_", " "): value for name, value in sheets.items()}
        rows["Terms"] = [[row[0], dict(terms).get(row[0], row[1]), *row[2:]] for row in rows["Terms"]]
        return case_in([Sheet(name, it) for name, it in rows.items() if it is not None], Choices(), Overrides())

    return read


def faults(call, *arguments, **keywords):
    with pytest.raises(InvalidInputError) as error:
        call(*arguments, **keywords)
    return list(map(str, error.value.problems))


def notes(imported):
    return " ".join(note for account in imported.understood for note in account.notes)


def rows_of(name, **renamed):
    return [dict(row) | {"id": renamed.get(row.id, row.id)} for row in getattr(Parts.of(CASE), name)]


@settings(max_examples=10)
@given(cases())
def test_every_form_loads_again_as_an_equal_case(case):
    assert parse_case(case_text(case)) == case
    assert decode_link(encode_link(case)).case == case
    assert read_case(case_workbook(case), Choices()).case == case


def test_matrices_are_read_by_their_labels(edited):
    imported = edited(
        Travel=[
            ["Driving times"],
            [None, "minutes", "\uff42akery ", "Depot", "Dairy"],
            [None, "Bakery", "-", 999, "75,0"],
            [],
            [None, "Depot", "2 h", None, 90],
            [None, "Dairy", 60, 999, None],
        ],
        Unit_times=[[None, "A-103", "A-101", "A-102"], ["Press 2", 0.1, "9 min", "x"], ["Press 1", 0.12, 0.1, 0.1]],
    )
    assert imported.case == CASE
    assert "converted from min to h" in notes(imported)
    assert "the other way round" in notes(imported)


def test_the_faults_of_all_sheets_name_their_cells(edited):
    assert faults(
        edited,
        {"Setup price": -1},
        Setups=[[None, "A-101", "A-102", "A-103"], ["start", 1, "long", 1], ["A-101", None, None, 1], ["A-1O2", 1]],
        Direct_prices=[[None, "Van", "Truck"], ["Dairy", 1, 2], ["Bakery", 1, -2], ["Dairy", 1, 2]],
        Unit_times=[[None, "Press 1", "Press 2"], ["A-101", 1], ["A-102", "-"], ["A-103", 1]],
    )[1:] == [
        'sheet "Unit times", row 3: "A-102" has no time; at least one machine must be able to make it',
        'sheet "Setups": there is no row for "A-102", "A-103"; not known: "A-1O2"',
        'sheet "Setups", row 2, column A-102: found "long", expected a number',
        'sheet "Setups", row 3, column A-102: is empty; give the setup from "A-101" to "A-102"',
        'sheet "Direct prices", row 4: "Dairy" labels more than one row',
        'sheet "Direct prices", row 3, column Truck: found "-2", expected a number from 0 to 1,000,000,000',
    ]
    header = ["Order", "Customer", "Qty", "Pallets", "Earliest", "Latest"]
    orders = [header, ["A", "Diary", 1, 1, 0, 9], ["B", "Dairy", 1.5, 1, 0, 9], ["C", "Dairy", 1, 1, 9, 3]]
    assert [fault.partition(":")[0] for fault in faults(edited, Orders=orders, Vehicles=None)] == [
        'sheet "Orders", row 2, column Customer',
        'sheet "Orders", row 3, column Qty',
        'sheet "Orders", row 4, column Latest',
        'sheet "Vehicles"',
    ]


def test_travel_times_come_from_positions_where_none_are_given(edited):
    places = [["Customer", "X", "Y"], ["Dairy", -30, "-40,5"], ["Depot", 0, -0.5], ["Bakery", 0, 10]]
    imported = edited({"Speed": 50}, Customers=places, Travel=[[None, "Bakery"], ["Dairy", 7]])
    assert imported.case.travel == {
        "plant": {"Dairy": 1, "Bakery": Fraction(13, 60)},  # 12.6 minutes
        "Dairy": {"Bakery": 7},
        "Bakery": {"Dairy": Fraction(71, 60)},
    }
    assert imported.case.positions["Dairy"] == (-30, -40.5)
    assert "rounded up to whole minutes" in notes(imported)
    assert 'a position for "plant"' in faults(edited, {"Speed": 5}, Customers=places[:2] + places[3:], Travel=None)[0]
    assert "a speed above 0" in faults(edited, {"Speed": 0}, Travel=None)[0]
    assert '"Speed"' in faults(edited, Travel=None)[0]


def test_degrees_give_great_circles_also_across_the_date_line(edited):
    places = [["Customer", "Lat", "Lon"], ["plant", 0, 179.5], ["Dairy", 0, -179.5], ["Bakery", -2, 179.5]]
    case = edited({"Speed": 60, "Time unit": "min"}, Customers=places, Travel=None).case
    assert case.travel["plant"] == {"Dairy": 112, "Bakery": 223}  # A degree is 111.195 km.
    assert case.positions == {"plant": (0, 0), "Dairy": (111.195, 0), "Bakery": (0, -222.39)}
    assert "row 3, column Lat" in faults(edited, Customers=[*places[:2], ["Dairy", 91, 0], places[3]])[0]


@pytest.mark.parametrize("positions", [{"plant": ("nan", 0)}, {"Dairy": (0, float("inf"))}, {"Nobody": (0, 0)}])
def test_a_position_is_finite_and_of_a_known_place(positions):
    assert faults(CASE.replace, positions=positions)[0].startswith("positions")


def test_a_table_keeps_the_matrices_of_known_orders_and_says_what_new_ones_need():
    table = "order;customer;quantity;pallets;window closes\nA-103;dairy;5;1;2026-03-03\nA-101;Bakery;7;1,5;14:00"
    case, _ = with_order_table(CASE.replace(start=datetime(2026, 3, 2, 6)), table, Choices())
    assert [(it.id, it.customer, it.window) for it in case.orders] == [
        ("A-103", "Dairy", (0, 42)),
        ("A-101", "Bakery", (0, 8)),
    ]
    assert case.setup["A-103"] == {"A-101": 0.5}
    new = table.replace("A-101", "B")
    assert 'no unit times or setups for "B"' in faults(with_order_table, CASE, new, Choices())[0]
    other, _ = with_table(CASE, layout.ORDERS, rows_of("orders", **{"A-101": "B"}))
    assert with_order_table(CASE, case_workbook(other), Choices())[0] == other
    assert "load_case" in faults(load_orders, "orders.csv", model="routing")[0]


@pytest.mark.parametrize(
    ("table", "name"),
    [(layout.ORDERS, "A-102"), (layout.MACHINES, "Press 1"), (layout.CUSTOMERS, "Dairy"), (layout.VEHICLES, "Van")],
)
def test_a_renamed_row_keeps_its_values(table, name):
    case, filled = with_table(CASE, table, rows_of(table.name, **{name: "New"}))
    assert (case, filled) == (parse_case(case_text(CASE).replace(name, "New")), [])


def test_added_and_removed_rows_leave_a_valid_case_and_say_what_was_filled_in():
    order = {"id": "B", "customer": "Deli", "quantity": 1, "pallets": 1, "closes": 30}
    case, filled = with_table(CASE, layout.ORDERS, [*rows_of("orders"), order])
    assert (case.setup["B"]["A-101"], case.travel["Deli"]["Dairy"], case.vehicles[0].direct_cost["Deli"]) == (2, 2, 260)
    assert [note.partition(":")[0] for note in filled[1:]] == [matrix.title for matrix in layout.MATRICES]
    case, filled = with_table(CASE, layout.MACHINES, rows_of("machines")[1:])
    assert case.orders[1].unit_time == {"Press 2": Fraction(3, 20)}
    assert filled == [
        'Unit times: filled in 0.15, the largest value so far, for the time for an item of "A-102" on "Press 2".'
    ]
    assert "can make nothing" in with_table(CASE, layout.MACHINES, [*rows_of("machines"), {"id": "3"}])[1][0]
    assert 'orders for "Bakery"' in faults(with_table, CASE, layout.CUSTOMERS, rows_of("customers")[:2])[0]
    assert faults(with_matrix, CASE, layout.TRAVEL, {**CASE.travel, "Dairy": {}}) == [
        'Give the travel time from "Dairy" to "Bakery".'
    ]


def test_results_go_out_with_dates_and_leave_the_case_as_it_was():
    case = CASE.replace(start=datetime(2026, 3, 2, 6))
    results = [solve(case, scenario) for scenario in ("separate", "coordinate")]
    content = case_workbook(case, results)
    assert read_case(content, Choices()).case == case
    sheets = {sheet.name: sheet.rows for sheet in read_sheets(content, Choices())}
    assert "Total cost (€)" in sheets["Comparison"][1]
    assert case.start in sheets["Coordinated production"][3]
    assert b"2026-03-02 22:00:00" in exports.result_csv(case, results[1])


def test_the_payment_range_counts_the_setups():
    case = next(case for case in samples("routing").values() if len(case.orders) == 2)
    separate = solve(case, "separate")
    dearer = replace(
        separate.plan, setup_cost=separate.plan.setup_cost + 30, transport_cost=separate.plan.transport_cost - 100
    )
    saving, payment = payment_sentences(case, [separate, replace(separate, scenario="coordinate", plan=dearer)])
    assert all(words in saving for words in ("70", "30 more for setups", "100 less for transport"))
    assert all(words in payment for words in ("between", "30", "100"))
