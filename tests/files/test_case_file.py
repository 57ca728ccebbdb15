import codecs
import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError, Names, Order, load_case, save_case
from scheduling.files.cases.case_file import case_text, name_and_model, parse_case

EXPRESS = '"express": {"capacity": null, "travel": 1, "return": 1, "cost": 1, "vehicles": null}'


def with_m1(text):
    return f'{{{EXPRESS}, "orders": [{{"id": "A", "m1": {text}, "m2": 1}}]}}'


def test_a_saved_case_loads_as_it_was(five_orders, tmp_path):
    case = five_orders.replace(
        name='Łódź "night" shift',
        names=Names(provider="Fret & Cie"),
        start="2026-03-02T06:00",
        time_value=0,
        responsiveness=None,
        regular=None,
        orders=[Order(id="007", m1="0.1", m2="2/3")],
    )
    save_case(case, tmp_path / "case.json")
    assert load_case(tmp_path / "case.json") == case


@given(st.fractions(0, 10**6, max_denominator=10**6), st.text(min_size=1, max_size=8).filter(str.strip))
def test_any_time_and_id_survive_a_file(time, name):
    case = parse_case(with_m1(1)).replace(orders=[Order(id=name, m1=time, m2=0)])
    assert parse_case(case_text(case).encode()) == case


def test_the_text_has_one_order_a_line_and_no_unset_extras(five_orders):
    text = case_text(five_orders)
    assert '    {"id": "3", "m1": 10, "m2": 5},' in text.splitlines()
    assert " ".join(json.loads(text)) == "format model name description responsiveness regular express orders"


def test_decimals_are_exact():
    assert parse_case(with_m1("0.1")).orders[0].m1 == Fraction(1, 10)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_unicode_encoding_is_read(five_orders, encoding):
    case = five_orders.replace(name="Zürich")
    assert parse_case(case_text(case).replace("\n", "\r\n").encode(encoding)) == case


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "the file is empty"),
        (codecs.BOM_UTF8, "the file is empty"),
        (b"PK\x03\x04...", "this is a workbook"),
        ('{\n"name": "Zürich"}'.encode("cp1252"), "line 2: the text is not UTF-8 (byte 0xFC)"),
        ("order,m1,m2\nA,1,2", 'found "order,m1,m2", expected a JSON case file'),
        ('{"name": "A"\n "orders": []}', "line 2, column 2: not valid JSON"),
        ('{"name": "A",\n}', "remove the comma before }"),
        ('{"orders": [', "the file ends before the JSON is complete"),
        ("[1, 2]", "found a list, expected an object"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
        ('{"format": 2, "novelty": 1}', "format: the file has format 2, and this version reads format 1"),
        ('{"model": "knapsack"}', 'model: found "knapsack", expected "interstage"'),
        ('{"model": []}', "model: found a list"),
        (with_m1('1, "m1": 2'), 'orders, row 1: the field "m1" is given more than once'),
        (with_m1("NaN"), 'orders, row 1 (id "A"), m1: found NaN, expected a number'),
        (with_m1("-Infinity"), "m1: found -Infinity, expected a number"),
        (with_m1("1e999999999999999999999"), "expected a number"),
        pytest.param(with_m1("9" * 5000), "expected a number", id="long"),
    ],
)
def test_a_faulty_file_gets_its_place_and_cause(content, message):
    with pytest.raises(InvalidInputError) as error:
        parse_case(content)
    assert message in str(error.value)


def test_faults_name_the_file(tmp_path):
    (tmp_path / "minus.json").write_text(with_m1(-1))
    for name, message in [("minus.json", "found -1"), ("none.json", "no such file"), ("", "a folder")]:
        with pytest.raises(InvalidInputError, match=message) as error:
            load_case(tmp_path / name)
        assert str(error.value).startswith(str(tmp_path / name))


def test_a_faulty_file_is_known_by_its_own_name_if_it_has_one(tmp_path):
    (tmp_path / "a.json").write_text('{"name": "Week 9", "model": "interstage"}')
    (tmp_path / "b.json").write_text("{")
    assert name_and_model(tmp_path / "a.json") == ("Week 9", "interstage")
    assert name_and_model(tmp_path / "b.json") == ("b", None)
