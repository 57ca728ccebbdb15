import base64
import json
import zlib
from fractions import Fraction
from pathlib import Path
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError
from scheduling.files.cases.links import LONGEST_LINK, decode_link, encode_link, link_to
from scheduling.files.cases.samples import samples
from scheduling.generating import generate_case

# Links that people have sent must keep opening: never write this file again.
RELEASED = (Path(__file__).parent / "data/link_format_1.txt").read_text().strip()


def sealed(text):
    body = "1." + base64.urlsafe_b64encode(zlib.compress(text.encode(), 9, -15)).decode().rstrip("=")
    return f"{body}.{zlib.crc32(body.encode()):08x}"


def test_a_released_link_still_opens():
    case, view = decode_link(RELEASED)
    assert (case.name, str(case.start), case.time_value) == ("Fünf 注文", "2026-03-02 06:00:00", Fraction(2, 3))
    assert [(order.m1, order.m2) for order in case.orders] == [(2, 3), (8, 4), (10, 5), (4, 2), (6, 3)]
    assert [departure.time for departure in case.regular.departures] == [15, 30]
    assert view == {"benchmark": "3pl-dominates", "plan": 38}


@pytest.mark.parametrize("case", samples().values(), ids=samples())
def test_every_sample_travels_in_a_short_link(case):
    token = encode_link(case, {"lesson": [1, {"#": 2}]})
    assert decode_link(token) == (case, {"lesson": [1, {"#": 2}]})
    assert quote(token) == token
    assert len(token) < 2_000


@given(
    st.lists(st.text(min_size=1, max_size=9).filter(str.strip), min_size=1, max_size=5, unique=True),
    st.fractions(0, 1_000, max_denominator=1_000),
)
def test_any_id_and_number_travels_exactly(ids, time):
    case = samples()["five_orders"].replace(name=ids[0], orders=[{"id": it, "m1": time, "m2": 0.1} for it in ids])
    assert decode_link(encode_link(case)).case == case


def test_a_link_that_would_be_too_long_is_not_made():
    assert link_to("http://localhost/", encode_link(generate_case(orders=500, seed=1)))
    assert link_to("http://localhost/", encode_link(generate_case(orders=2_000, seed=1))) is None
    assert link_to("x" * LONGEST_LINK, RELEASED) is None


def test_every_cut_is_called_a_cut():
    for length in range(len(RELEASED)):
        with pytest.raises(InvalidInputError, match="cut off"):
            decode_link(RELEASED[:length])


def test_every_changed_character_is_noticed():
    for index, character in enumerate(RELEASED):
        with pytest.raises(InvalidInputError, match=r"changed|cut off"):
            decode_link(RELEASED[:index] + ("b" if character == "a" else "a") + RELEASED[index + 1 :])


def test_what_mail_adds_to_a_link_does_no_harm():
    assert decode_link(f"{RELEASED[:70]}\r\n {RELEASED[70:]}).") == decode_link(RELEASED)


@pytest.mark.parametrize(
    ("token", "cause"),
    [
        ("2.another~layout", "format 2.*update Interstage"),
        (sealed('{"case": {"format": 2}, "view": {}}'), "format 2.*update Interstage"),
        (sealed('{"case": {"orders": [{"id": "A", "m1": -1, "m2": 1}]}, "view": {}}'), "row 1.*m1"),
        (sealed(" " * 3_000_000), "unpacks to more than"),
        ("1." + "A" * LONGEST_LINK, "longer than the limit"),
        (sealed("[" * 100_000), "does not hold a case"),
        (sealed('{"case": {}, "view": {"plan": NaN}}'), "does not hold a case"),
        (sealed('{"case": {}, "view": {"plan": "\\ud800"}}'), "does not hold a case"),
        (sealed(json.dumps({"case": {"#": {"k" * 10_000: [0] * 10_000}}, "view": {}})), "does not hold a case"),
    ],
    ids=lambda value: value[:16],
)
def test_a_link_that_cannot_be_opened_says_why(token, cause):
    with pytest.raises(InvalidInputError, match=cause):
        decode_link(token)


KEYS = st.sampled_from(["#", "case", "view", "orders", "id", "model"])
VALUES = st.recursive(
    st.none() | st.integers() | KEYS, lambda it: st.lists(it) | st.dictionaries(KEYS, it), max_leaves=8
)


@given(VALUES | st.fixed_dictionaries({"case": VALUES, "view": st.just({}) | VALUES}))
def test_a_sound_link_to_something_else_is_refused(content):
    with pytest.raises(InvalidInputError):
        decode_link(sealed(json.dumps(content)))
