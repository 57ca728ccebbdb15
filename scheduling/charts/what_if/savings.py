"""Joint savings under changed terms: a heat map over two terms, and bars for single changes."""

import textwrap
from collections.abc import Sequence

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.charts.what_if import marks
from scheduling.common.numbers import Number, exact
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.changes import Change
from scheduling.interstage.what_if.sweeps import SavingMap
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording import units
from scheduling.wording.what_if import figures, findings, terms

_SCALE = [[0, "#EAF6F3"], [1, "#2FB39A"]]  # Dark figures read on all of it.
_SIGNS = {"": "", "at least ": "≥", "about ": "≈"}
_LABEL_WIDTH = 26


def saving_map_chart(case: InterstageCase, grid: SavingMap, time_value: Number | float) -> Figure:
    """A cell for each pair of values. Today's is framed, and one that is not solved yet is empty."""
    (across, xs), (down, ys), worth = grid.across, grid.down, exact(time_value)
    savings, gaps = _Cells(len(xs), len(ys)), _Cells(len(xs), len(ys))
    for index, trial in enumerate(grid.trials):
        lines = [terms.sentence_case(terms.setting(case, *change)) for change in trial.changes.items()]
        if deal := figures.deal(trial, grid.benchmark, worth):
            words = figures.qualifier(deal)
            lines.insert(0, f"Joint saving: {words}{units.money(case, deal.saving)}")
            savings.put(index, float(deal.saving), _SIGNS[words] + _short(deal.saving), lines)
        elif figures.is_impossible(trial, grid.benchmark):
            gaps.put(index, 0, "no plan", ["The benchmark is proven impossible", *lines])
        else:
            gaps.put(index, 0, "?", ["No plan found yet", *lines])
    largest = max((value for row in savings.values for value in row if value), default=1)
    traces = [
        {**savings.trace(), "colorscale": _SCALE, "zmin": 0, "zmax": largest, "textfont": {"color": style.INK}},
        {**gaps.trace(), "colorscale": [[0, marks.NO_PLAN], [1, marks.NO_PLAN]], "textfont": {"color": style.NEUTRAL}},
    ]
    shapes, today = [], (TERMS[across].current(case), TERMS[down].current(case))
    if today[0] in xs and today[1] in ys:
        x, y = xs.index(today[0]), ys.index(today[1])
        frame = {"x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5}
        line = {"color": style.PROVIDER, "width": 3}
        shapes.append({"type": "rect", "line": line, "name": "Today's terms", "showlegend": True, **frame})
    caption = {"xref": "paper", "x": 0, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return style.new_figure(
        traces,
        height=150 + 50 * len(ys),
        showlegend=True,
        shapes=shapes,
        annotations=[{"text": f"<b>{style.cost_title(case, 'Joint saving')}</b>", **caption}],
        xaxis=_axis(case, across, xs),
        yaxis=_axis(case, down, ys),
    )


class _Cells:
    def __init__(self, width: int, height: int) -> None:
        self._width = width
        self.values: list[list[float | None]] = [[None] * width for _ in range(height)]
        self._texts, self._cards = ([[""] * width for _ in range(height)] for _ in range(2))

    def put(self, index: int, value: float, text: str, card: list[str]) -> None:
        row, column = divmod(index, self._width)
        title, *rest = map(escape, card)
        self.values[row][column], self._texts[row][column] = value, text
        self._cards[row][column] = "<br>".join([f"<b>{title}</b>", *rest])

    def trace(self) -> Trace:
        return {
            "type": "heatmap",
            "z": self.values,
            "text": self._texts,
            "texttemplate": "%{text}",
            "hovertext": self._cards,
            "hoverinfo": "text",
            "hoverongaps": False,
            "showscale": False,
            "xgap": 2,
            "ygap": 2,
        }


def _short(saving: Number) -> str:
    return units.number(round(float(saving), 0 if saving >= 100 else 2) if saving >= 1 else saving)


def _axis(case: InterstageCase, term: str, values: tuple[Number, ...]) -> marks.Layout:
    """Cells have one size although today's value makes the steps uneven."""
    return {
        "title": {"text": marks.axis_title(case, term)},
        "tickvals": list(range(len(values))),
        "ticktext": [units.number(value) for value in values],
        "range": [-0.53, len(values) - 0.47],
        "showgrid": False,
        "fixedrange": True,
    }


def changes_chart(case: InterstageCase, ranked: Sequence[Change]) -> Figure:
    """A pair of bars for each change: what it saves with a deal, and without one."""
    labels = [textwrap.wrap(terms.change(case, change.term, change.value), _LABEL_WIDTH) for change in ranked]
    series = [
        ("With a deal", style.TOGETHER, [change.saving for change in ranked]),
        ("Without a deal", style.NEUTRAL, [change.saving_without_deal for change in ranked]),
    ]
    traces: list[Trace] = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": ["<br>".join(map(escape, lines)) for lines in labels],
            "x": [None if saving is None else float(saving) for saving in savings],
            "marker": {"color": colour, "pattern": {"shape": ["" if it.is_proven else "/" for it in ranked]}},
            "hovertext": [
                escape(f"{name}: {findings.effect(case, saving, proven=change.is_proven)}")
                for change, saving in zip(ranked, savings, strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, colour, savings in series
    ]
    return style.new_figure(
        traces,
        height=110 + 44 * len(ranked),
        bargap=0.3,
        xaxis={"title": {"text": style.cost_title(case, "Saving")}, "zeroline": True, "zerolinecolor": style.NEUTRAL},
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False, "fixedrange": True},
    )
