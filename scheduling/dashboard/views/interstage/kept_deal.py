"""Keeping a deal in the case, and saying when an edit has overtaken it."""

import streamlit as st

from scheduling.common.fields import with_value
from scheduling.common.numbers import Number
from scheduling.dashboard.editor.history import attempt
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.navigation import savings_page
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, agree, stale_agreement, without_agreement
from scheduling.interstage.deal.savings import sharing_of
from scheduling.interstage.draft import runnable
from scheduling.interstage.plan import Plan, point_of
from scheduling.wording import agreement

_SECTION = "deal"


def keep(case: InterstageCase, deal: Deal, plan: Plan, payment: Number | None, action: str = "keep the deal") -> None:
    """From a callback. `case` is the one that the page showed: an edit that comes with the click makes it stale."""
    agreed = agree(case, plan, deal.benchmark, payment).deal.agreed
    if attempt(_SECTION, action, lambda now: with_value(now, "deal.agreed", agreed)):
        state.CHOSEN_PLAN.set(None)  # Other pages then open on the deal's plan.


def keep_button(case: InterstageCase, deal: Deal) -> None:
    if deal.is_kept:
        st.button(
            "Back to the recommended deal",
            icon=":material/restart_alt:",
            key="deal_drop",
            help="This deal is kept with the case, in its link and in its files. Drop its plan and payment.",
            on_click=_drop,
        )
    else:
        st.button(
            "Keep this deal",
            icon=":material/bookmark:",
            key="deal_keep",
            help="Keep its plan and payment with the case, so that a later search does not change them.",
            disabled=not deal.changes_something,
            on_click=keep,
            args=(case, deal, deal.plan, None),
        )


def plan_button(case: InterstageCase, deal: Deal, plan: Plan) -> None:
    """Makes a plan of the front the deal's."""
    is_the_deals, saves = point_of(plan) == point_of(deal.plan), sharing_of(deal.recommended, plan).saving >= 0
    st.button(
        "This is the deal's plan" if is_the_deals else "Use this plan for the deal",
        icon=":material/bookmark:",
        key="deal_use_plan",
        help=None if saves else "At this worth of time the two together would lose by it, whoever pays.",
        disabled=is_the_deals or not saves,
        on_click=keep,
        args=(case, deal, plan, None, "choose the deal's plan"),
    )


def show_stale(case: InterstageCase, deal: Deal | None) -> None:
    """With no `deal` there is nothing to show in its place, and the page says why."""
    if deal is None or (agreed := deal.stale) is None:
        return
    st.warning(plain(agreement.stale_notice(case, agreed)), icon=":material/history:")
    plan = runnable(case, agreed.plan)
    with st.container(horizontal=True):
        if plan and sharing_of(deal.recommended, plan).saving >= 0:
            renewal = (case, deal, plan, agreed.payment, "keep the deal on the new terms")
            st.button("Keep it on the new terms", key="deal_renew", on_click=keep, args=renewal)
        st.button("Drop it", key="deal_drop_stale", on_click=_drop)


def note_stale(path: str) -> None:
    """On the pages that do not show the deal, since an edit there can overtake it."""
    case = state.page_case()
    if path not in ("savings", "start") and isinstance(case, InterstageCase) and stale_agreement(case):
        st.sidebar.page_link(savings_page(), label="The kept deal is out of date", icon=":material/history:")


def _drop() -> None:
    attempt(_SECTION, "drop the kept deal", without_agreement)
