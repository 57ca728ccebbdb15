from dataclasses import replace

from streamlit.testing.v1 import AppTest

from scheduling.dashboard.shell import streamlit_internals
from tests.dashboard.test_result_pages import visit


def test_old_values_sent_with_a_tick_of_the_progress_bar_leave_the_case_alone(five_orders, monkeypatch):
    app = visit("case", five_orders)
    with monkeypatch.context() as patch:
        context = streamlit_internals.get_script_run_ctx
        # `replace` fails if Streamlit has dropped the field.
        patch.setattr(
            streamlit_internals, "get_script_run_ctx", lambda: replace(context(), fragment_ids_this_run=["bar"])
        )
        app.text_input("interstage_sidebar_responsiveness").set_value("99")
        app.text_input("interstage_field_name").set_value("The case before").run()
    assert app.session_state["interstage_case"] == five_orders
    assert app.text_input("interstage_field_name").value == five_orders.name
    app.text_input("interstage_field_name").set_value("Typed").run()
    assert app.session_state["interstage_case"].name == "Typed"


def test_a_value_is_sent_again_until_a_run_has_ended():
    def script():
        import streamlit as st

        from scheduling.dashboard.widgets.input_sync import confirm_inputs, sync_input

        sync_input("switch", True)
        st.toggle("Regular vehicles", key="switch")
        if st.session_state.get("ends"):
            confirm_inputs()

    app = AppTest.from_function(script)
    assert [app.run().toggle[0].proto.set_value for _ in range(2)] == [True, True]
    app.session_state["ends"] = True
    assert [app.run().toggle[0].proto.set_value for _ in range(2)] == [True, False]
