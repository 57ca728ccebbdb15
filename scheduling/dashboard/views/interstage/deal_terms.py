"""What a deal rests on besides the plans: the worth of time and the bargaining power."""

from fractions import Fraction

import streamlit as st

from scheduling.common.fields import with_value
from scheduling.dashboard.editor.history import attempt
from scheduling.dashboard.editor.term_inputs import term_box
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.input_sync import starting_value
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import show_why_refused
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, deal_for, todays_plan
from scheduling.interstage.deal.savings import assumed_time_value, time_value_of
from scheduling.interstage.results import Coordination, Outcome
from scheduling.wording import deal, units

_POWER_KEY = "bargaining_power"


def current_deal(case: InterstageCase, coordination: Coordination | None, benchmark: Outcome | None) -> Deal | None:
    """`benchmark` is the outcome of `chosen_benchmark`, which today's plan may replace."""
    before = todays_plan(case) or benchmark
    return deal_for(case, coordination, before, time_value_of(case)) if coordination and before else None


def time_value_input() -> None:
    """It changes the case, so the worth of time is saved and shared with it. At most one on a page."""
    case = current_case()
    term = form_of(case.model).term("time_value")
    assumed = f"{units.number(units.rate_figure(case, assumed_time_value(case)))} (assumed)"
    term_box(term, Home("savings", term.title), placeholder=assumed, help=plain(deal.time_value_help(case)))


def show_time_value_refusal() -> None:
    show_why_refused("time_value")


def power_input() -> None:
    def changed() -> None:
        share = Fraction(st.session_state[_POWER_KEY], 100)
        attempt(_POWER_KEY, "change the bargaining power", lambda case: with_value(case, "deal.power", share))

    st.slider(
        "Manufacturer's bargaining power",
        0,
        100,
        starting_value(_POWER_KEY, round(100 * current_case().deal.power)),
        format="%d%%",
        key=_POWER_KEY,
        on_change=changed,
        help="The share of the joint saving that the manufacturer can hold out for (a). At 50% the parties are equal.",
    )
