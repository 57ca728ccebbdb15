"""A class's deals: on the front, and by what each party gained. A box over a place counts the pairs there."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

from scheduling.charts import style
from scheduling.charts.front import Mark, OutcomeMap
from scheduling.charts.labels import Labels
from scheduling.charts.offers import Gains, GainsMap
from scheduling.charts.style import Figure, Trace
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Coordination

Kind = Literal["private", "open", "computer"]
Place = tuple[float, float]

# The legend, the box's fill, and its text. They differ in more than colour.
_LOOKS: dict[Kind, tuple[str, str, str]] = {
    "private": ("Private", "#0B7A66", "<b>{}</b>"),
    "open": ("Open", "white", "<b>{}</b>"),
    "computer": ("(With the computer)", style.DUE, "({})"),
}
_BOX_WIDTH, _BOX_HEIGHT, _LIFT = 25, 20, 19
_NARROWER, _LOWER = 0.52, 0.75  # Two charts stand abreast over legends that wrap: `Labels` reckons with more room.
_MOST_IN_A_HOVER = 8
_FURTHEST = 2  # Times the saving. One absurd payment must not press all other deals into a dot.


class Ending(NamedTuple):
    """A pair with no deal has the benchmark as its `plan`. The `title` is for the tooltip."""

    kind: Kind
    title: str
    plan: Point
    gains: Gains


def deals_on_the_front(
    case: InterstageCase, coordination: Coordination, best: Sharing, endings: Sequence[Ending], height: int
) -> Figure:
    """The boxes' legend is on the other chart, since the front's own is long."""
    marks = [Mark("No deal", best.benchmark, style.NEUTRAL, "x"), Mark("Nash deal", best.plan, style.NASH, "circle")]
    chart = OutcomeMap(case, [*coordination.front, best.benchmark], height)
    chart.front(coordination, best)
    boxes = _boxes(chart.labels, [(chart.place(it.plan), it) for it in endings])
    figure = chart.figure(marks)
    return figure.update_layout(annotations=[*figure.layout.annotations, *boxes])


def deals_by_gain(case: InterstageCase, saving: Number, endings: Sequence[Ending], height: int) -> Figure:
    whole = float(saving)
    low, high = -_FURTHEST * whole, (1 + _FURTHEST) * whole
    exact = [(float(it.gains[0]), float(it.gains[1])) for it in endings]
    places = [(min(max(x, low), high), min(max(y, low), high)) for x, y in exact]
    chart = GainsMap(case, saving, [*places, (0, 1.08 * max(whole, *(y for _, y in places)))], height)
    chart.trace("Pairs", places, mode="markers", marker={"color": style.TOGETHER, "size": 8}, showlegend=False)
    chart.traces += _legend(endings)
    boxes = _boxes(chart.labels, list(zip(places, endings, strict=True)))
    chart.ring("Nash deal", (whole / 2, whole / 2), style.NASH, 18)
    chart.ring("No deal", (0, 0), style.NEUTRAL, 18)
    for place in {place for place, true in zip(places, exact, strict=True) if place != true}:
        chart.labels.add(*place, "Off the chart")
    chart.labels.annotations += boxes
    return chart.figure()


@dataclass
class _Heap:
    """Pairs that are counted together, over the place of most of them."""

    place: Place
    endings: list[Ending]

    @property
    def kinds(self) -> list[Kind]:
        return [kind for kind in _LOOKS if any(it.kind == kind for it in self.endings)]


def _heaps(labels: Labels, placed: Sequence[tuple[Place, Ending]]) -> list[_Heap]:
    """No box may hide another's number, so heaps that would touch are joined."""

    def touch(one: _Heap, other: _Heap) -> bool:
        (x0, y0), (x1, y1) = labels.pixels(*one.place), labels.pixels(*other.place)
        reach = _BOX_WIDTH * (len(one.kinds) + len(other.kinds)) / 2
        return abs(x1 - x0) * _NARROWER < reach and abs(y1 - y0) * _LOWER < _BOX_HEIGHT

    by_size = Counter(place for place, _ in placed).most_common()
    heaps = [_Heap(place, [it for at, it in placed if at == place]) for place, _ in by_size]
    while touching := next((two for two in combinations(heaps, 2) if touch(*two)), None):
        touching[0].endings += touching[1].endings
        heaps.remove(touching[1])
    return heaps


def _boxes(labels: Labels, placed: Sequence[tuple[Place, Ending]]) -> list[dict[str, object]]:
    boxes: list[dict[str, object]] = []
    for heap in _heaps(labels, placed):
        kinds = heap.kinds
        labels.avoid_above(heap.place, len(kinds) * _BOX_WIDTH / _NARROWER, _LIFT + _BOX_HEIGHT / 2)
        for at, kind in enumerate(kinds):
            titles, (_, fill, text) = [style.escape(it.title) for it in heap.endings if it.kind == kind], _LOOKS[kind]
            more = [f"and {len(titles) - _MOST_IN_A_HOVER} more"] if len(titles) > _MOST_IN_A_HOVER else []
            boxes.append(
                {
                    "x": heap.place[0],
                    "y": heap.place[1],
                    "name": kind,
                    "text": text.format(len(titles)),
                    "hovertext": "<br>".join([*titles[:_MOST_IN_A_HOVER], *more]),
                    "showarrow": False,
                    "xshift": (at - (len(kinds) - 1) / 2) * _BOX_WIDTH,
                    "yshift": _LIFT,
                    "width": _BOX_WIDTH - 3,
                    "borderpad": 0,
                    "bgcolor": fill,
                    "bordercolor": _edge(fill),
                    "font": {"color": style.INK if fill == "white" else "white", "size": 13},
                }
            )
    return boxes


def _legend(endings: Sequence[Ending]) -> list[Trace]:
    entries = []
    for kind, (name, fill, _) in _LOOKS.items():
        if any(it.kind == kind for it in endings):
            entries.append(style.legend_square(name, fill))
            entries[-1]["marker"]["line"] = {"color": _edge(fill), "width": 1}
    return entries


def _edge(fill: str) -> str:
    return style.TOGETHER if fill == "white" else fill
