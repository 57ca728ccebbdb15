"""A plan run many times with varied times: the spread of its finish, and the departures that it may miss."""

import streamlit as st

from scheduling import Scenario
from scheduling.charts.replay import finish_histogram, risk_chart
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

MOST_DEPARTURES_SHOWN = 8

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
    half, safe, missed, cost = st.container(key="figures").columns(4)
    figures = [
        (place, f":blue[{label} finish within]", words.finish(case, found, share), words.lateness(case, found, share))
        for place, label, share in ((half, "Half", 0.5), (safe, f"{words.SAFE_SHARE:.0%}", words.SAFE_SHARE))
    ]
    risky, used = words.at_risk(found), len(found.departures)
    figures += [
        (
            missed,
            "Miss a departure",
            words.chance(found.miss_risk),
            f"{len(risky):,} of {used:,} at risk" if used else "all by express",
        ),
        (cost, ":orange[Average cost]", words.mean_cost(case, found), f"{units.money(case, found.plan.cost)} planned"),
    ]
    for place, label, value, note in figures:
        place.metric(label, plain(value), plain(note), delta_color="off", delta_arrow="off")

    blocks.chart(finish_histogram(case, found), "finish_times", "The share of runs by finish time, against the plan.")
    st.caption(plain(words.spread_note(case, found)))

    if risky:
        st.subheader("Departures at risk", anchor=False)
        likeliest = risky[:MOST_DEPARTURES_SHOWN]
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
