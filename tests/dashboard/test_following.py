from types import SimpleNamespace

from scheduling.dashboard import following
from tests.dashboard.test_result_pages import visit


def test_old_values_sent_with_a_tick_of_the_progress_bar_leave_the_case_alone(five_orders, monkeypatch):
    app = visit("case", five_orders)
    with monkeypatch.context() as patch:
        patch.setattr(following, "get_script_run_ctx", lambda: SimpleNamespace(fragment_ids_this_run=["bar"]))
        app.text_input("sidebar_promise").set_value("99")
        app.text_input("case_field_name").set_value("The case before").run()
    assert app.session_state["case"] == five_orders
    assert app.text_input("case_field_name").value == five_orders.name
    app.text_input("case_field_name").set_value("Typed").run()
    assert app.session_state["case"].name == "Typed"
