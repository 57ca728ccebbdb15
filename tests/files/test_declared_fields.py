"""A column that is declared on an order needs no other line to reach the files."""

from dataclasses import replace
from typing import Annotated, Literal

import pytest

from scheduling import Order
from scheduling.common.case import ORDER_ROWS
from scheduling.common.fields import SPARSE, Field, Kind
from scheduling.common.records import Amount
from scheduling.files.cases.case_file import case_text, read_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.workbook.terms import terms_of_any_model
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.interstage.case import InterstageCase
from scheduling.models import MODELS
from scheduling.wording.differences import differences


class RankedOrder(Order):
    priority: Annotated[Amount, Field("Priority", Kind.NUMBER, "How much it matters", ("prio",)), SPARSE] = 1


class RankedCase(InterstageCase):
    model: Literal["ranked"] = "ranked"
    bonus: Annotated[Amount | None, Field("Bonus", Kind.MONEY, "For finishing early"), SPARSE] = None
    orders: Annotated[tuple[RankedOrder, ...], ORDER_ROWS]


@pytest.fixture
def case(monkeypatch):
    plain = MODELS["interstage"]
    example = RankedCase(**plain.example.model_dump() | {"model": "ranked"})
    monkeypatch.setitem(MODELS, "ranked", replace(plain, example=example))
    yield example
    terms_of_any_model.cache_clear()


def test_a_new_column_and_a_new_term_travel_through_every_file(case):
    assert "priority" not in case_text(case)
    terms_of_any_model.cache_clear()
    table, choices = "Order,M1,M2,Prio\nA,1,2,3\nB,1,2,", Choices(columns={"priority": "Prio"})
    ranked = form_of("ranked").with_orders(case, table, choices)[0].replace(bonus=50)
    assert [order.priority for order in ranked.orders] == [3, 1]
    for content in (case_text(ranked), case_workbook(ranked)):
        assert read_case(content, Choices()).case == ranked
    assert decode_link(encode_link(ranked)).case == ranked
    assert differences([case, ranked])["Bonus"] == ["not set", "€50"]
