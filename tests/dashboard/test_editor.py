"""One editor and one history serve every model."""

from dataclasses import replace
from typing import Annotated

import pytest
from pydantic import StrictBool, create_model

from scheduling.common.case import ORDER_ROWS
from scheduling.common.fields import SPARSE, Field, Kind
from scheduling.common.records import Amount, Capacity
from scheduling.dashboard.editor.grid_edits import GridLine, sift
from scheduling.dashboard.editor.model_editor import editor_of
from scheduling.dashboard.editor.tables import grid_columns
from scheduling.files.cases.form import form_of
from scheduling.models import MODELS
from scheduling.paths import app_root
from tests.dashboard import test_outbound_results
from tests.dashboard.test_result_pages import shown, visit


def open_editor(case):
    return visit("case", case) if case.model == "interstage" else test_outbound_results.visit(case)


def case_in(app, model="interstage"):
    assert not app.exception
    return app.session_state[f"{model}_case"]


@pytest.fixture(params=["interstage", "rounds"])
def extended(request, monkeypatch):
    """The example of a model that has gained two columns and a term, of which the dashboard has never heard."""
    model = MODELS[request.param]
    order = create_model(
        "BulkyOrder",
        __base__=type(model.example.orders[0]),
        bulk=(Annotated[Capacity, Field("Bulk", Kind.COUNT, "The room that it takes"), SPARSE], 1),
        fragile=(Annotated[StrictBool, Field("Fragile", Kind.FLAG, "It travels alone"), SPARSE], False),
    )
    kind = create_model(
        "TolledCase",
        __base__=model.case_type,
        orders=(Annotated[tuple[order, ...], ORDER_ROWS], ...),
        toll=(Annotated[Amount | None, Field("Toll", Kind.MONEY, "Paid on each trip"), SPARSE], None),
    )
    case = kind(**{**dict(model.example), "currency": "€", "orders": [dict(it) for it in model.example.orders]})
    monkeypatch.setitem(MODELS, model.name, replace(model, example=case))
    forget_forms()
    yield case
    forget_forms()


def forget_forms():
    form_of.cache_clear()
    editor_of.cache_clear()


def test_a_new_term_gets_its_input(extended):
    app = open_editor(extended)
    box = app.text_input(f"{extended.model}_field_toll")
    assert (shown(box.label), box.help) == ("Toll (€)", "Paid on each trip")
    assert case_in(box.set_value("€2,50").run(), extended.model) == extended.replace(toll=2.5)
    assert case_in(app.text_input(box.key).set_value("").run(), extended.model) == extended


def test_a_new_column_is_shown_typed_and_pasted(extended):
    app, form = open_editor(extended), form_of(extended.model)
    row = next(grid.value for grid in app.data_editor).iloc[0].to_dict()
    assert (row["bulk"], row["fragile"]) == ("1", "no")

    lines = [GridLine(row | {"bulk": "4", "fragile": "yes"}, row)]
    typed = sift(extended, lines, grid_columns(extended, form.orders), lambda case, rows: case.replace(orders=rows))
    assert (typed.case.orders[0].bulk, typed.case.orders[0].fragile) == (4, True)

    titles = [field.title for field in form.orders.fields if not field.is_optional]
    text = ",".join([*titles, "Bulk"]) + "\nA" + ",2" * (len(titles) - 1) + ",7"
    app.text_area(f"{extended.model}_upload_text").set_value(text)
    app.button(f"{extended.model}_upload_paste").click().run()
    assert [order.bulk for order in case_in(app, extended.model).orders] == [7]


@pytest.mark.parametrize("model", MODELS)
def test_every_declared_field_has_an_input_and_an_edit_can_be_undone(model):
    case, form = MODELS[model].example, form_of(model)
    app = open_editor(case)
    keys = {widget.key for widget in (*app.text_input, *app.text_area, *app.toggle, *app.selectbox)}
    terms = [term for term in form.terms if not term.path.startswith("deal.")]  # Those are on Share the savings.
    assert [term.path for term in terms if f"{model}_field_{term.path}" not in keys] == ["start"]
    assert len(app.data_editor) == len(form.tables) + len(form.matrices)
    app.text_input(f"{model}_field_name").set_value("Other").run()
    assert case_in(app.button("case_undo").click().run(), model) == case
    assert case_in(app.button("case_redo").click().run(), model).name == "Other"


@pytest.mark.parametrize("page", ["overview", "savings", "plan", "glossary"])
def test_an_edit_in_the_sidebar_can_be_undone_on_any_page(five_orders, page):
    app = visit("overview", five_orders)
    app.button("interstage_sidebar_regular.cost_more").click().run()
    assert case_in(app) != five_orders
    app.switch_page(f"../../pages/{page}.py").run()
    assert case_in(app.button("case_undo").click().run()) == five_orders


def test_a_remedy_can_be_undone(five_orders):
    case = five_orders.replace(responsiveness=1)
    app = visit("manufacturer_dominates", case)
    assert case_in(app.button("cure_promise").click().run()).responsiveness > 1
    assert case_in(app.button("case_undo").click().run()) == case


def test_only_the_history_and_a_link_set_the_case():
    sources = [*app_root().glob("pages/*.py"), *app_root().glob("scheduling/dashboard/**/*.py")]
    setters = {path.stem for path in sources if "set_case(" in path.read_text(encoding="utf-8")}
    assert setters == {"state", "history", "address"}
