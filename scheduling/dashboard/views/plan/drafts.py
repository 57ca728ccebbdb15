"""The session's drafts with their history. There is one for each list of orders, so another case loses none."""

from collections import deque
from dataclasses import dataclass, field

import streamlit as st

from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.draft import fits
from scheduling.interstage.loads import Draft
from scheduling.teaching.plan_edits import fitted, naive

_DRAFTS = "own_plan_drafts"
# The draft in hand with its case's name, so that the address keeps it.
_SAVED: Setting[tuple[str, Draft] | None] = Setting("own_plan", tuple[str, Draft] | None, None)
_MOST_STEPS = 200
_MOST_DRAFTS = 20


@dataclass
class DraftHistory:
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


def current() -> DraftHistory:
    case = current_case()
    if _DRAFTS not in st.session_state:
        st.session_state[_DRAFTS] = _restored(case)
    histories: dict[frozenset[str], DraftHistory] = st.session_state[_DRAFTS]
    orders = frozenset(order.id for order in case.orders)
    last = next((history for history in reversed(histories.values()) if history.is_touched), None)
    history = histories[orders] = histories.pop(orders) if orders in histories else _first_draft(case, last)
    if not history.is_touched and not history.notice and history.draft != (fresh := naive(case)):
        history.draft = fresh  # Nobody has worked on it, so it follows the terms.
    if len(histories) > _MOST_DRAFTS:
        del histories[min(list(histories)[:-1], key=lambda key: histories[key].is_touched)]
    _SAVED.set((history.case_name, history.draft) if history.is_touched else None)
    return history


def draft() -> Draft:
    """The draft under the current terms."""
    return fitted(current_case(), current().draft)


def notice() -> str:
    history = current()
    if draft() is history.draft:
        return history.notice
    case = current_case()
    if all(getattr(case, load.mode) for load in history.draft.loads):
        return "Some orders have other sizes now, so they were given other trips."
    return (
        "Your plan used a kind of vehicle that is no longer on offer, so those orders were given other trips. "
        "Offer it again before you edit, and the plan is as you left it."
    )


def _restored(case: InterstageCase) -> dict[frozenset[str], DraftHistory]:
    """A link can hold anything."""
    if (saved := _SAVED.get()) is None or not fits(case, fitted(case, saved[1])):
        return {}
    name, draft = saved
    return {frozenset(draft.sequence): DraftHistory(draft, name, is_touched=True)}


def _first_draft(case: InterstageCase, last: DraftHistory | None) -> DraftHistory:
    if last is None:
        return DraftHistory(naive(case), case.name)
    if last.case_name == case.name and {order.id for order in case.orders} & set(last.draft.sequence):
        words = "The case's orders have changed. Your plan was carried over, with any new orders at its end."
        return DraftHistory(fitted(case, last.draft), case.name, words, is_touched=True)
    return DraftHistory(
        naive(case), case.name, "This case has other orders. Your earlier plan comes back with its own case."
    )
