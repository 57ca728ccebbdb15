"""The choice of a term and of the range over which it is tried."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, show
from scheduling.dashboard import state
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.following import follow
from scheduling.dashboard.text import plain
from scheduling.dashboard.view import Setting
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS, Term
from scheduling.wording import units
from scheduling.wording.what_if import terms

# A case's name, and for it the two ends by term: a range means nothing for another case.
_RANGES: Setting[tuple[str, dict[str, tuple[str, str]]]] = Setting(
    "ranges", tuple[str, dict[str, tuple[str, str]]], ("", {})
)
_REFUSAL = "range_refusal"


@dataclass(frozen=True)
class Axis:
    """`name` is that of the setting that holds the term."""

    name: str
    choices: tuple[str, ...]
    term: str
    values: tuple[Number, ...]
    is_edited: bool


def chosen_axis(case: InterstageCase, name: str, count: int, *, prefer: str, without: str = "") -> Axis:
    """The user's term where the case has it, else the preferred one, else the first."""
    choices = tuple(key for key, term in TERMS.items() if term.applies(case) and key != without)
    term = TERMS[next(key for key in (_term(name).get(), prefer, *choices) if key in choices)]
    try:
        low, high = map(exact, _ranges(case)[term.name])
        values = _values(case, term, low, high, count)
    except (KeyError, ValueError, InvalidInputError):  # None was set, or a link or an edit of the case spoilt it.
        return Axis(name, choices, term.name, term.suggest(case, count), is_edited=False)
    return Axis(name, choices, term.name, values, is_edited=True)


def axis_inputs(case: InterstageCase, axis: Axis, label: str) -> None:
    """Call it in a horizontal container, and `show_refusal` after that."""
    key = f"what_if_{axis.name}"
    follow(key, axis.term)
    st.selectbox(
        label,
        axis.choices,
        format_func=lambda name: TERMS[name].title,
        key=key,
        on_change=lambda: _term(axis.name).set(st.session_state[key]),
        width=250,
    )
    for end, value in (("From", axis.values[0]), ("To", axis.values[-1])):
        follow(f"{key}_{end}", value, typed.shown)
        title = plain(units.with_unit(end, terms.unit(case, axis.term)))
        st.text_input(title, key=f"{key}_{end}", on_change=_edit, args=(axis, key), width=110)
    if axis.is_edited:
        st.button("Reset", key=f"{key}_reset", help="Back to the suggested range", on_click=_keep, args=(axis, None))


def show_refusal() -> None:
    slot = st.empty()
    if refusal := st.session_state.pop(_REFUSAL, None):
        slot.error(f"The range is unchanged. {plain(refusal)}.", icon=":material/error:")


def _term(name: str) -> Setting[str]:
    return Setting(name, str, "")


def _ranges(case: InterstageCase) -> dict[str, tuple[str, str]]:
    name, ranges = _RANGES.get()
    return dict(ranges) if name == case.name else {}


def _values(case: InterstageCase, term: Term, low: Number, high: Number, count: int) -> tuple[Number, ...]:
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


def _edit(axis: Axis, key: str) -> None:
    case, term = state.current_case(), TERMS[axis.term]
    parse = partial(typed.duration, case) if term.kind == "time" else typed.number
    try:
        low, high = (typed.read(end, st.session_state[f"{key}_{end}"], parse) for end in ("From", "To"))
        _values(case, term, low, high, 2)
    except InvalidInputError as error:
        st.session_state[_REFUSAL] = str(error)
    else:
        _keep(axis, (typed.shown(min(low, high)), typed.shown(max(low, high))))


def _keep(axis: Axis, ends: tuple[str, str] | None) -> None:
    case = state.current_case()
    ranges = {term: kept for term, kept in (_ranges(case) | {axis.term: ends}).items() if kept}
    _RANGES.set((case.name if ranges else "", ranges))
