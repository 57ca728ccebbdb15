"""After due dates were extended or set aside: the orders that miss the original ones, and the way back."""

from collections.abc import Mapping

import streamlit as st

from scheduling.dashboard.editor import history
from scheduling.dashboard.widgets import blocks
from scheduling.files.cases.original_dates import as_first_dated, forget_original_dates
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.cures import late_orders
from scheduling.interstage.plan import Plan
from scheduling.wording import due_dates, tables, units


def show_late_orders(case: InterstageCase, plans: Mapping[str, Plan]) -> None:
    # The container is always there, or the inputs below would move and lose their focus.
    with st.container(gap="xsmall"):
        if (dated := as_first_dated(case)) is None:
            return
        late = {name: _rows(dated, plan) for name, plan in plans.items()}
        label = f"{due_dates.relaxed(case)} {_how_many({len(rows) for rows in late.values()})}"
        with st.expander(label, expanded=len(late) == 1, icon=":material/event_busy:"):
            if rows := [{"Plan": name, **it} if len(late) > 1 else it for name in late for it in late[name]]:
                blocks.table(rows, most_rows=5)
            with st.container(horizontal=True, gap="xsmall"):
                for key, action, changed in (("restore", "Restore", dated), ("forget", "Forget", case)):
                    st.button(
                        f"{action} the original due dates",
                        key=f"{key}_due_dates",
                        on_click=history.adopt,
                        args=(f"{key} the original due dates", forget_original_dates(changed)),
                    )


def _how_many(counts: set[int]) -> str:
    if len(counts) > 1:
        return f"Depending on the plan, {min(counts):,} to {max(counts):,} orders miss the original ones."
    return "".join(f"{units.count(it, 'order')} {'misses' if it == 1 else 'miss'} the original ones." for it in counts)


def _rows(dated: InterstageCase, plan: Plan) -> list[tables.Row]:
    return [
        {
            "Order": order.id,
            "Was due": units.instant(dated, order.due, is_due=True),
            "Finished": units.instant(dated, order.finished),
            "Late by": units.duration(dated, order.lateness),
        }
        for order in late_orders(dated, plan)
    ]
