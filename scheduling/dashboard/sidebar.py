"""The what-ifs that are at hand on every page: the delivery promise, the trip prices and the time limit."""

import math

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.dashboard import state
from scheduling.dashboard.following import follow
from scheduling.dashboard.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Mode
from scheduling.interstage.timeline import terms_of
from scheduling.wording import names, units

_PROMISE = "sidebar_promise"
_REFUSED = "sidebar_refused"


def show_sidebar() -> None:
    case = state.current_case()
    with st.sidebar, st.container(gap="xsmall"):
        size = units.count(len(case.orders), "order").replace(" ", "&nbsp;")
        st.markdown(f"**{plain(names.shorten(case.name, 60)) or 'Untitled case'}** &nbsp;:gray[:small[{size}]]")
        follow(_PROMISE, case.responsiveness, float)
        st.number_input(
            plain(units.with_unit("Delivery promise", case.time_unit)),
            value=None,
            step=_step(case.responsiveness),
            format="%g",
            key=_PROMISE,
            placeholder="No promise",
            help="The longest that an order may take from being made to reaching the second plant "
            "(responsiveness, T). Leave it empty for no promise.",
            on_change=_change,
            args=(_PROMISE, None),
        )
        if case.regular:
            _price_input(case, "regular", "A regular vehicle leaves at a time in the timetable.")
        if case.express:
            _price_input(case, "express", "An express vehicle leaves at any time.")
        if refusal := st.session_state.pop(_REFUSED, None):
            st.error(plain(refusal))
        state.time_limit()  # Sets the default.
        st.selectbox(
            "Time limit",
            state.TIME_LIMITS,
            format_func=state.limit_label,
            key=state.TIME_LIMIT_KEY,
            help="The longest that the search for one scenario may take. It ends sooner when it has a proof.",
        )


def _price_input(case: InterstageCase, mode: Mode, meaning: str) -> None:
    key, price = f"sidebar_{mode}_price", terms_of(case, mode).cost
    follow(key, price, float)
    st.number_input(
        plain(units.with_unit(f"{mode.capitalize()} trip price", case.currency)),
        value=None,
        step=_step(price),
        format="%g",
        key=key,
        help=f"What the 3PL pays for one trip, full or not. {meaning}",
        on_change=_change,
        args=(key, mode),
    )


def _step(value: Number | None) -> float:
    """A power of ten that moves the value by a few percent, and keeps whole numbers whole."""
    if not value:
        return 1.0
    step = 10.0 ** math.floor(math.log10(value / 3))
    return max(step, 1.0) if isinstance(value, int) else step


def _change(key: str, mode: Mode | None) -> None:
    case, value = state.current_case(), st.session_state[key]
    try:
        if mode is None:
            state.set_case(case.replace(responsiveness=value))
        elif getattr(case, mode):
            state.set_case(case.replace(**{mode: terms_of(case, mode).replace(cost=value)}))
    except InvalidInputError as error:
        field = f"{mode} trip price" if mode else "delivery promise"
        st.session_state[_REFUSED] = f"The {field} was not changed: {error.problems[0].cause}."
