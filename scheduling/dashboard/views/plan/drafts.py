"""The session's drafts with their history. There is one for each list of orders, so another case loses none."""

from collections import deque
from dataclasses import dataclass, field

import streamlit as st

from scheduling.dashboard.shell import state
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.draft import Draft
from scheduling.teaching.plan_edits import fitted, naive

_DESKS = "own_plan_desks"
_MOST_STEPS = 200
_MOST_DESKS = 20


@dataclass
class Desk:
    """`draft` is as the user left it, whatever has happened to the terms. `notice` lasts until the next change."""

    draft: Draft
    case_name: str
    notice: str = ""
    is_touched: bool = False
    chosen: tuple[str, ...] = ()
    past: deque[Draft] = field(default_factory=lambda: deque(maxlen=_MOST_STEPS))
    future: list[Draft] = field(default_factory=list)

    def change(self, draft: Draft) -> None:
        if draft != self.draft:
            self.past.append(self.draft)
            self.future.clear()
        self.draft, self.notice, self.is_touched = draft, "", True

    def undo(self) -> None:
        if self.past:
            self.future.append(self.draft)
            self.draft = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.draft)
            self.draft = self.future.pop()


def current() -> Desk:
    case = state.current_case()
    desks: dict[frozenset[str], Desk] = st.session_state.setdefault(_DESKS, {})
    orders = frozenset(order.id for order in case.orders)
    last = next((desk for desk in reversed(desks.values()) if desk.is_touched), None)
    desk = desks[orders] = desks.pop(orders) if orders in desks else _new_desk(case, last)
    if not desk.is_touched and not desk.notice and desk.draft != (fresh := naive(case)):
        desk.draft = fresh  # Nobody has worked on it, so it follows the terms.
    if len(desks) > _MOST_DESKS:
        del desks[min(list(desks)[:-1], key=lambda key: desks[key].is_touched)]
    return desk


def draft() -> Draft:
    """The draft under the current terms."""
    return fitted(state.current_case(), current().draft)


def notice() -> str:
    desk = current()
    if draft() is desk.draft:
        return desk.notice
    return (
        "Your plan used a kind of vehicle that is no longer on offer, so those orders were given other trips. "
        "Offer it again before you edit, and the plan is as you left it."
    )


def _new_desk(case: InterstageCase, last: Desk | None) -> Desk:
    if last is None:
        return Desk(naive(case), case.name)
    if last.case_name == case.name and {order.id for order in case.orders} & set(last.draft.sequence):
        words = "The case's orders have changed. Your plan was carried over, with any new orders at its end."
        return Desk(fitted(case, last.draft), case.name, words, is_touched=True)
    return Desk(naive(case), case.name, "This case has other orders. Your earlier plan comes back with its own case.")
