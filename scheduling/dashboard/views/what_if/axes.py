"""The choice of a term and of the range over which it is tried."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, show
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets import typed, waiting
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS, Lever
from scheduling.wording import units
from scheduling.wording.what_if import terms

# A case's name, and for it the two ends by term: a range means nothing for another case.
_RANGES: Setting[tuple[str, dict[str, tuple[str, str]]]] = Setting(
    "ranges", tuple[str, dict[str, tuple[str, str]]], ("", {})
)
_ENDS = ("From", "To")


@dataclass(frozen=True)
class ChosenAxis:
    """`name` is that of the setting that holds the term."""

    name: str
    choices: tuple[str, ...]
    term: str
    values: tuple[Number, ...]
    is_edited: bool


def chosen_axis(case: InterstageCase, name: str, count: int, *, prefer: str, without: str = "") -> ChosenAxis:
    """The user's term where the case has it, else the preferred one, else the first."""
    choices = tuple(key for key, term in TERMS.items() if term.applies(case) and key != without)
    term = TERMS[next(key for key in (_term(name).get(), prefer, *choices) if key in choices)]
    try:
        low, high = map(exact, _ranges(case)[term.name])
        values = _values(case, term, low, high, count)
    except (KeyError, ValueError, InvalidInputError):  # None was set, or a link or an edit of the case spoilt it.
        return ChosenAxis(name, choices, term.name, term.suggest(case, count), is_edited=False)
    return ChosenAxis(name, choices, term.name, values, is_edited=True)


def axis_inputs(case: InterstageCase, axis: ChosenAxis, label: str) -> None:
    """Call it in a horizontal container, and `show_refusals` after that."""
    key = f"what_if_{axis.name}"
    sync_input(key, axis.term)
    st.selectbox(
        label,
        axis.choices,
        format_func=lambda name: TERMS[name].title,
        key=key,
        on_change=lambda: _term(axis.name).set(st.session_state[key]),
        width=250,
    )
    for end in _ENDS:
        _end_input(case, axis, end).draw(_key(axis, end), width=110)
    if axis.is_edited:
        st.button("Reset", key=f"{key}_reset", help="Back to the suggested range", on_click=_keep, args=(axis, None))


def show_refusals(*shown: ChosenAxis) -> None:
    for axis in shown:
        for end in _ENDS:
            show_why_refused(_name(axis, end))


def _key(axis: ChosenAxis, end: str) -> str:
    return f"what_if_{axis.name}_{end}"


def _name(axis: ChosenAxis, end: str) -> str:
    return f"{_key(axis, end)}_{axis.term}"


def _end_input(case: InterstageCase, axis: ChosenAxis, end: str) -> TypedInput:
    label = units.with_unit(end, terms.unit(case, axis.term))
    text = typed.shown(_ends(axis)[end], typed.PARSERS[TERMS[axis.term].kind])
    return TypedInput(_name(axis, end), label, lambda: text, partial(_edit, axis, end))


def _ends(axis: ChosenAxis) -> dict[str, Number]:
    return dict(zip(_ENDS, (axis.values[0], axis.values[-1]), strict=True))


def _term(name: str) -> Setting[str]:
    return Setting(name, str, "")


def _ranges(case: InterstageCase) -> dict[str, tuple[str, str]]:
    name, ranges = _RANGES.get()
    return dict(ranges) if name == case.name else {}


def _values(case: InterstageCase, term: Lever, low: Number, high: Number, count: int) -> tuple[Number, ...]:
    """Values from `low` to `high`, with today's among them if it lies between."""
    for place, value in (("From", low), ("To", high)):
        if max(value, -value) > LARGEST_VALUE:
            raise InvalidInputError.at(place, f"expected at most {show(LARGEST_VALUE)}")
        try:
            term.apply(case, value)
        except InvalidInputError as error:
            raise InvalidInputError.at(place, error.problems[0].cause) from None
    values, today = set(term.between(low, high, count)), term.current(case)
    if today is not None and min(values) < today < max(values):
        values.add(today)
    return tuple(sorted(values))


def _edit(axis: ChosenAxis, end: str, text: str) -> None:
    case, term = current_case(), TERMS[axis.term]
    read = partial(typed.read, end, parse=partial(typed.PARSERS[term.kind], case))
    ends = _ends(axis)
    for other in _ENDS:  # Both can change before the page is drawn again.
        with suppress(InvalidInputError):
            if not waiting.held(_name(axis, other)):
                ends[other] = read(st.session_state.get(_key(axis, other), ""))
    low, high = sorted((ends | {end: read(text)}).values())
    _values(case, term, low, high, 2)
    _keep(axis, (typed.shown(low), typed.shown(high)))


def _keep(axis: ChosenAxis, ends: tuple[str, str] | None) -> None:
    case = current_case()
    ranges = {term: kept for term, kept in (_ranges(case) | {axis.term: ends}).items() if kept}
    _RANGES.set((case.name if ranges else "", ranges))
