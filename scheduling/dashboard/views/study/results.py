"""A study's tables, each measure as a chart over its figures."""

import streamlit as st

from scheduling.charts import style
from scheduling.charts.study import comparison_chart
from scheduling.dashboard.widgets.text import plain
from scheduling.study import tables
from scheduling.study.published import PUBLISHED
from scheduling.study.summary import Summary
from scheduling.study.tables import Table

VIEWS = {
    "coordinating": ("Coordinating", tables.COORDINATING),
    "negotiating": ("Negotiating", tables.NEGOTIATING),
    "dominance": ("Price of dominance", tables.DOMINANCE),
    "factors": ("By kind", tables.FACTORS),
    "ties": ("Ties", tables.TIES),
    "times": ("Time", tables.TIMES),
    "proofs": ("Proofs", tables.PROOFS),
}


def show_table(summary: Summary, table: Table) -> None:
    st.subheader(table.title, anchor=False)
    st.caption(plain(table.note))
    if not table.groups_in(summary):
        return
    measures, abreast = list(table.measures), 3 if len(table.measures) % 3 == 0 else 2
    abreast = min(abreast, len(measures))
    for first in range(0, len(measures), abreast):
        for column, measure in zip(st.columns(abreast), measures[first:], strict=False):
            with column:
                st.markdown(f"**{plain(table.measures[measure])}**")
                _chart(summary, table, measure)
    with st.expander("The figures", icon=":material/table:"):
        for measure, title in table.measures.items():
            st.markdown(f"**{plain(title)}**")
            st.dataframe(table.rows(summary, measure), hide_index=True, height="content")


def _chart(summary: Summary, table: Table, measure: str) -> None:
    groups = table.groups_in(summary)
    sources = tables.TIE_TITLES if table.with_ties else {"": "Ours, with 95% interval"}
    ours = {name: [summary.estimates[rule + measure][it] for it in groups] for rule, name in sources.items()}
    if table is tables.TIMES:
        colour, axis = style.TOGETHER, "Seconds (log scale)"
    elif measure.endswith("unproven"):
        colour, axis = style.TOGETHER, "Share of instances"
    elif "makespan" in measure or measure == "manufacturer_price":
        colour, axis = style.MANUFACTURER, "Share of finish time"
    else:
        colour, axis = style.PROVIDER, "Share of transport cost"
    published = [PUBLISHED.get(measure, {}).get(group) for group in groups]
    st.plotly_chart(
        comparison_chart(groups, ours, published, colour=colour, axis=axis, in_seconds=table is tables.TIMES),
        key=f"study_{measure}",
        alt=f"{table.measures[measure]}: our averages beside the published ones. The figures follow below.",
        config={
            "displaylogo": False,
            "modeBarButtons": [["toImage"]],
            "toImageButtonOptions": {"filename": f"study_{measure}", "scale": 2},
        },
    )
