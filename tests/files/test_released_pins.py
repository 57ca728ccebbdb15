from pathlib import Path

from scheduling import Pin, load_case


def test_a_released_workbook_with_pins_loads_as_an_equal_case(five_orders):
    """The file is in format 2. Never write it again: it stands for those that users have kept."""
    express = five_orders.express.replace(cost="7.5")
    relaxed = five_orders.replace(responsiveness=20, express=express, orders=five_orders.orders[:4])
    pins = [Pin(name="Today", case=five_orders), Pin(name="Relaxed", case=relaxed)]
    assert load_case(Path(__file__).parent / "released/pins_2.xlsx") == relaxed.replace(responsiveness=18, pins=pins)
