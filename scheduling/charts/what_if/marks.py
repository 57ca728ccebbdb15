"""Marks that the what-if charts share."""

from scheduling.charts import style
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording.what_if import terms

Layout = dict[str, object]

NO_PLAN = style.faded(style.NEUTRAL, 0.22)


def axis_title(case: InterstageCase, term: str) -> str:
    kind, title = TERMS[term].kind, TERMS[term].title
    if kind == "count":
        return style.escape(terms.title(case, term))
    return style.time_title(case, title) if kind == "time" else style.cost_title(case, title)


def today_line(value: Number) -> Layout:
    line = {"color": style.NEUTRAL, "width": 1.5, "dash": "dash"}
    return {"type": "line", "x0": float(value), "x1": float(value), "yref": "paper", "y0": 0, "y1": 1, "line": line}


def today_label(value: Number, text: str) -> Layout:
    place = {"x": float(value), "yref": "paper", "y": 1, "yanchor": "bottom"}
    return {"text": f"<b>Today: {style.escape(text)}</b>", "showarrow": False, **place}


def no_plan_band(start: float, end: float) -> Layout:
    place = {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "rect", "fillcolor": NO_PLAN, "line": {"width": 0}, "layer": "below", **place}
