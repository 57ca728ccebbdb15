"""What the page says of the draft: the rules that it breaks, and where it stands."""

from collections.abc import Sequence

import streamlit as st

from scheduling.charts.own_plan import own_plan_map
from scheduling.common.status import Status
from scheduling.dashboard.views.plan.plan_controls import choose
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome
from scheduling.wording import findings, names, own_plan, units
from scheduling.wording.broken_rules import Breach

_MOST_UNFOLDED = 5
_MOST_WITH_BUTTONS = 30


def summary(
    case: InterstageCase, plan: Plan, broken: Sequence[Breach], late: Sequence[Breach], front: Coordination | None
) -> None:
    """It keeps room for two lines, so that the controls below stay where they are."""
    if broken and front and front.status is Status.INFEASIBLE:
        badge = ":red-badge[:material/block: No plan can keep the rules]"
        words = f"{front.reason or ''} Change the case first, on the Case page."
    elif broken:
        badge = f":red-badge[:material/block: {units.count(len(broken), 'broken rule')}]"
        words = broken[0].explanation + (" The others are under the chart." if len(broken) > 1 else "")
    else:
        badge = ":green-badge[:material/check: Keeps every rule]"
        if late:
            count = units.count(sum(len(breach.orders) for breach in late), "order")
            badge = f":yellow-badge[:material/schedule: {count} later than promised]"
        words = (
            f"Your plan {own_plan.figures(case, plan)}. {own_plan.against_front(case, plan, front) if front else ''}"
        )
    st.html("<style>.st-key-own_plan_summary { min-height: 3.2rem; }</style>")
    with st.container(key="own_plan_summary"):
        st.markdown(f"{badge} {plain(words)}")


def breaches(broken: Sequence[Breach], late: Sequence[Breach]) -> None:
    found = [(breach, "red") for breach in broken] + [(breach, "yellow") for breach in late]
    with st.container(height=300 if len(found) > _MOST_UNFOLDED else "content", gap="xsmall"):
        for number, (breach, colour) in enumerate(found[:_MOST_WITH_BUTTONS]):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f":{colour}-badge[{breach.rule}] {plain(breach.explanation)}", width="stretch")
                st.button("Choose", key=f"own_plan_mend_{number}", on_click=choose, args=(breach.orders,))
        if rest := found[_MOST_WITH_BUTTONS:]:
            st.text("\n".join(f"{breach.rule}. {breach.explanation}" for breach, _ in rest))
    if late:
        st.caption("A late order does not stop a plan, but the manufacturer would have to waive the delivery promise.")


def standing(case: InterstageCase, plan: Plan | None, outcomes: Sequence[Outcome], front: Coordination | None) -> None:
    """`plan` is `None` while it breaks a rule."""
    st.subheader("Where your plan stands", anchor=False)
    if plan is None:
        st.caption("Your plan is placed here once it can be run.")
    if front and front.front:
        alt = "Your plan, the scenarios and the efficient plans by finish time and transport cost."
        blocks.chart(own_plan_map(case, plan, outcomes, front), "own_plan_map", alt)
    elif front:
        st.markdown(plain(findings.coordination_finding(case, front)))
    if outcomes:
        side_by_side([names.TITLES[it.scenario] for it in outcomes], own_plan.against_scenarios(case, plan, outcomes))


def starting_points(outcomes: Sequence[Outcome], front: Coordination | None) -> dict[str, Plan]:
    plans = {names.TITLES[outcome.scenario]: outcome.plan for outcome in outcomes if outcome.plan}
    if front and front.front:
        joint = names.named_picks(front.mechanism2) if front.mechanism2 else {}
        joint |= {"Fastest plan": front.front[0], "Cheapest plan": front.front[-1]}
        plans |= {f"Coordinate: {title}": plan for title, plan in joint.items()}
    return plans
