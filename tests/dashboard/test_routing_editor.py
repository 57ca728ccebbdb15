from fractions import Fraction

from scheduling.outbound.routing.model import ROUTING
from tests.dashboard.test_outbound_results import visit


def test_travel_times_are_computed_from_the_positions_and_can_be_undone():
    app = visit(ROUTING.example)
    app.text_input("routing_speed").set_value("slow")
    assert "slow" in app.button("routing_compute").click().run().error[0].value
    app.text_input("routing_speed").set_value("60")
    assert "whole minutes" in app.button("routing_compute").click().run().info[0].value
    assert app.session_state["routing_case"].travel["plant"]["Dairy"] == Fraction(86, 60)
    assert any("1:26" in table.value.to_numpy(na_value="") for table in app.dataframe)
    assert not app.button("case_undo").click().run().info
    assert app.session_state["routing_case"] == ROUTING.example
