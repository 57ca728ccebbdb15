"""A plan run many times with varied times: the spread of its finish, and the departures and due dates it may miss."""

import streamlit as st

from scheduling import Scenario
from scheduling.charts.replay import due_risk_chart, finish_histogram, risk_chart
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import front_picks
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.replay import SCENARIO, replayed, show_choices
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import names, units
from scheduling.wording import replay as words

MOST_BARS = 8

case, scenario = current_case(), SCENARIO.get()
searches.start(case, *Scenario)
singles = {it: outcome_search(case, it) for it in Scenario if it != "coordinate"}
together = coordination_search(case)
coordination = front_picks.against(together.result, singles[chosen_benchmark()].result)
plans = {it: search.result.plan for it, search in singles.items() if search.result and search.result.plan}
if coordination and coordination.front:
    plans[Scenario.COORDINATE] = coordination.front[front_picks.chosen_index(coordination)]
found = replayed(case, plans[scenario]) if scenario in plans else None

st.title("Replay with delays", anchor=False)
show_progress(*singles.values(), together)
blocks.finding(words.replay_finding(case, found) if found else f"There is no plan to replay {names.when(scenario)}.")
show_choices(case, coordination)

if found:
    figures = [
        (
            f":blue[{label} finish {words.within(case)}]",
            words.finish(case, found, share),
            words.lateness(case, found, share),
        )
        for label, share in (("Half", 0.5), (f"{words.SAFE_SHARE:.0%}", words.SAFE_SHARE))
    ]
    risky, used = words.at_risk(found), len(found.departures)
    note = f"{len(risky):,} of {used:,} at risk" if used else "all by express"
    figures.append(("Miss a departure", words.chance(found.miss_risk), note))
    overdue = words.orders_at_risk(found)
    if found.due_dates:
        note = f"{len(overdue):,} of {len(found.due_dates):,} at risk"
        figures.append(("Miss a due date", words.chance(found.due_risk), note))
    note = f"{units.money(case, found.plan.cost)} planned"
    figures.append((":orange[Average cost]", words.mean_cost(case, found), note))
    # A date and time needs more room than a share.
    widths = [2 if at < 2 and units.goes_by_the_clock(case) else 1.2 for at in range(len(figures))]
    for place, (label, value, note) in zip(st.container(key="figures").columns(widths), figures, strict=True):
        place.metric(label, plain(value), plain(note), delta_color="off", delta_arrow="off")

    blocks.chart(finish_histogram(case, found), "finish_times", "The share of runs by finish time, against the plan.")
    st.caption(plain(words.spread_note(case, found)))

    if overdue:
        st.subheader("Due dates at risk", anchor=False)
        alt = "The share of runs in which each order misses its due date."
        blocks.chart(due_risk_chart(case, overdue[:MOST_BARS]), "due_dates_at_risk", alt)
        if len(overdue) > MOST_BARS:
            with st.expander(f"All {len(overdue):,} due dates at risk", icon=":material/list:"):
                blocks.table(words.due_date_rows(case, overdue))
    if risky:
        st.subheader("Departures at risk", anchor=False)
        likeliest = risky[:MOST_BARS]
        blocks.chart(risk_chart(case, likeliest), "departures_at_risk", "The share of runs that miss each departure.")
        if len(risky) > len(likeliest):
            with st.expander(f"All {len(risky):,} departures at risk", icon=":material/list:"):
                blocks.table(words.departure_rows(case, risky))
else:
    explain_no_plan(singles.get(scenario) or together)

if len(plans) > 1:
    st.subheader("Each scenario under the same delays", anchor=False)
    replays = {names.TITLES[it]: replayed(case, plan) for it, plan in plans.items()}
    side_by_side(list(replays), words.comparison_rows(case, replays))
blocks.how_this_works(words.HOW_IT_WORKS)
