"""Maps of finish time against cost: the front, and the outcomes around it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from scheduling.charts import hover, style
from scheduling.charts.finish_axis import finish_axis
from scheduling.charts.labels import Labels, Range
from scheduling.charts.style import Figure, Trace
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase, has_hours, open_time
from scheduling.interstage.deal.compromise import Compromises
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Point, point_of
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.wording import findings, names, units

_FRONT_HEIGHT = 390
MAP_HEIGHT = 340
_MARGINS = 84
LOOKS = {
    Scenario.MANUFACTURER_DOMINATES: (style.MANUFACTURER, "square"),
    Scenario.PROVIDER_DOMINATES: (style.PROVIDER, "diamond"),
    Scenario.PROVIDER_NEGOTIATES: (style.PROVIDER, "triangle-down"),
}
_MARK_SIZES = {"circle": 15, "triangle-down": 15, "star": 21}
_BELOW_THE_FRONT = ((-1, 0), (-1, -1), (0, -1))


@dataclass(frozen=True)
class Mark:
    name: str
    point: Point
    colour: str
    symbol: str


def front_chart(
    case: InterstageCase,
    coordination: Coordination,
    *,
    mechanism2: Mechanism2 | None = None,
    selected: int | None = None,
    zoom: bool = False,
) -> Figure:
    """The front with the benchmark, the two Mechanism 2 plans and both prices of dominance.

    `mechanism2` replaces the coordination's own, for another benchmark. `selected` rings the plan with that index,
    which is also each point's `customdata`. `zoom` shows only the region where both parties gain.
    """
    picks = mechanism2 or coordination.mechanism2
    marks = [Mark("Benchmark", picks.benchmark, style.NEUTRAL, "x"), *_pick_marks(picks)] if picks else []
    in_view = [] if zoom and picks else [*coordination.front, *_near_limits(case, coordination)]
    chart = OutcomeMap(case, [*in_view, *(mark.point for mark in marks)], _FRONT_HEIGHT)
    chart.front(coordination, picks)
    if selected is not None:
        chart.ring(coordination.front[selected])
    if picks:
        chart.prices(picks)
    return chart.figure(marks)


def outcome_map(
    case: InterstageCase,
    outcomes: Iterable[Outcome],
    coordination: Coordination | None = None,
    *,
    mechanism2: Mechanism2 | None = None,
) -> Figure:
    """The scenarios' outcomes and the front on one map. Outcomes with no plan are left out."""
    marks = [Mark(names.TITLES[it.scenario], it.point, *LOOKS[it.scenario]) for it in outcomes if it.point]
    picks = mechanism2 or (coordination.mechanism2 if coordination else None)
    if picks:
        marks += _pick_marks(picks, "Coordinate: ")
    elif coordination and coordination.front:
        marks.append(Mark(names.TITLES[Scenario.COORDINATE], coordination.front[0], style.TOGETHER, "circle"))
    fronts = [*coordination.front, *_near_limits(case, coordination)] if coordination else []
    chart = OutcomeMap(case, [*fronts, *(mark.point for mark in marks)], MAP_HEIGHT)
    if coordination:
        chart.front(coordination, picks)
    return chart.figure(marks)


def deal_map(
    case: InterstageCase, coordination: Coordination, sharing: Sharing, fair: Compromises, *, zoom: bool = False
) -> Figure:
    """The front with the deal and the two compromises that need no payment. `zoom` shows only what is marked."""
    marks = [Mark("Benchmark", sharing.benchmark, style.NEUTRAL, "x")]
    if sharing.saving:
        marks.append(Mark("Best with a payment", sharing.plan, style.TOGETHER, "circle"))
    if point_of(fair.nash) != point_of(fair.benchmark):
        marks.append(Mark("Nash", fair.nash, style.NASH, "circle"))
        marks.append(Mark("Kalai-Smorodinsky", fair.kalai_smorodinsky, style.KALAI_SMORODINSKY, "circle"))
    in_view = [plan for plan in coordination.front if not zoom or is_no_worse(plan, sharing.benchmark)]
    limits = () if zoom else _near_limits(case, coordination)
    chart = OutcomeMap(case, [*in_view, *limits, *(mark.point for mark in marks)], MAP_HEIGHT)
    chart.front(coordination, sharing)
    return chart.figure(marks)


def choice_map(case: InterstageCase, coordination: Coordination, marks: Sequence[Mark]) -> Figure:
    """The front with only these marks, and the region where both gain."""
    in_view = [*coordination.front, *_near_limits(case, coordination), *(mark.point for mark in marks)]
    chart = OutcomeMap(case, in_view, MAP_HEIGHT)
    chart.front(coordination, coordination.mechanism2)
    return chart.figure(marks)


def _near_limits(case: InterstageCase, coordination: Coordination) -> Sequence[Point]:
    """The proven limits that the map makes room for. In a week one can lie days before every plan."""
    if not has_hours(case) or not coordination.front:
        return coordination.lower_front
    soonest, latest = coordination.front[0].working_time, coordination.front[-1].working_time
    return [it for it in coordination.lower_front if soonest - it.working_time <= latest - soonest]


def _pick_marks(picks: Mechanism2, prefix: str = "") -> list[Mark]:
    colours = {names.MANUFACTURER_PICK: style.MANUFACTURER, names.PROVIDER_PICK: style.PROVIDER}
    plans = names.named_picks(picks).items()
    return [Mark(prefix + name, plan, colours.get(name, style.TOGETHER), "circle") for name, plan in plans]


class OutcomeMap:
    def __init__(self, case: InterstageCase, in_view: Sequence[Point], height: int) -> None:
        self.case, self.height, self.hours = case, height, open_time(case, "m2")
        self.x_range = _padded([self.place(point)[0] for point in in_view], 0.27, 0.14)
        self.y_range = _padded([float(point.cost) for point in in_view], 0.22, 0.19)
        self.labels = Labels(self.x_range, self.y_range, height - _MARGINS)
        self.traces: list[Trace] = []
        self.arrows: list[dict[str, object]] = []
        self.arrow_labels: list[tuple[float, float, str, list[tuple[int, int]]]] = []
        self.on_front: set[tuple[float, float]] = set()

    def front(self, coordination: Coordination, picks: Mechanism2 | Sharing | None) -> None:
        front = coordination.front
        if not front:
            return
        if picks:
            (right, top), left, bottom = self.place(picks.benchmark), self.x_range[0], self.y_range[0]
            corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
            fill = style.faded(style.TOGETHER, 0.11)
            self._trace("Both gain", corners, mode="none", fill="toself", fillcolor=fill, showlegend=False)
            self.traces.append({**style.legend_square("Both gain", style.faded(style.TOGETHER, 0.22)), "legendrank": 2})
        if coordination.status is not Status.OPTIMAL and coordination.lower_front:
            line = {"color": style.NEUTRAL, "width": 1.5, "dash": "4px,3px"}
            steps = self._steps(coordination.lower_front)
            self._trace("Proven limit: no plan lies below", steps, mode="lines", line=line, legendrank=3)
        line = {"color": style.faded(style.TOGETHER, 0.6), "width": 1.5}
        self._trace("Steps", self._steps(front), mode="lines", line=line, showlegend=False)
        points = [self.place(plan) for plan in front]
        self.on_front = set(points)
        for point in points:
            self.labels.avoid(point, point, 5)
        self._trace(
            "Efficient plans" if coordination.status is Status.OPTIMAL else "Best plans found",
            points,
            mode="markers",
            marker={"color": style.TOGETHER, "size": 10 if len(front) <= 25 else 7 if len(front) <= 70 else 5},
            unselected={"marker": {"opacity": 1}},
            customdata=list(range(len(front))),
            hovertext=[
                hover.point(self.case, f"Plan {number}", plan, findings.trip_mix(plan))
                for number, plan in enumerate(front, 1)
            ],
            hoverinfo="text",
            legendrank=1,
        )

    def ring(self, point: Point) -> None:
        marker = {"symbol": "circle-open", "size": 23, "color": style.TOGETHER, "line": {"width": 2}}
        self._trace("Plan shown below", [self.place(point)], mode="markers", marker=marker)

    def prices(self, picks: Mechanism2) -> None:
        """Two arrows from the corner that would suit both, to what each party gets when the other picks."""
        (soonest, dearest), (latest, cheapest) = self.place(picks.manufacturer_first), self.place(picks.provider_first)
        corner = (soonest, cheapest)
        for tip, party, price, colour, side in (
            ((latest, cheapest), "Manufacturer's", picks.manufacturer_price, style.MANUFACTURER, (0, -1)),
            ((soonest, dearest), "3PL's", picks.provider_price, style.PROVIDER, (-1, 0)),
        ):
            if not price:
                continue
            self.labels.avoid(corner, tip, 3)
            (x0, y0), (x1, y1) = self.labels.pixels(*corner), self.labels.pixels(*tip)
            ends = {"ax": corner[0], "ay": corner[1], "axref": "x", "ayref": "y", "x": tip[0], "y": tip[1]}
            look = {"arrowcolor": colour, "arrowwidth": 2, "arrowhead": 2, "standoff": min(8, (x1 - x0 + y1 - y0) / 4)}
            self.arrows.append({"text": "", **ends, **look})
            # Between the upright arrow and the axis a phone has room for one short word.
            words = f"{party}<br>price<br>" if side[0] else f"{party} price<br>of dominance "
            text = style.coloured(f"{words}<b>{units.percent(price)}</b>", colour)
            self.arrow_labels.append(((corner[0] + tip[0]) / 2, (corner[1] + tip[1]) / 2, text, [side, (-1, -1)]))

    def figure(self, marks: Sequence[Mark]) -> Figure:
        places: dict[tuple[float, float], list[Mark]] = {}
        for mark in marks:
            places.setdefault(self.place(mark.point), []).append(mark)
        for place, together in places.items():
            self.labels.avoid(place, place, 8)
            for depth, mark in enumerate(together):
                size = _MARK_SIZES.get(mark.symbol, 13) + 6 * (len(together) - 1 - depth)
                self._trace(
                    mark.name,
                    [place],
                    mode="markers",
                    marker={
                        "color": mark.colour,
                        "symbol": mark.symbol,
                        "size": size,
                        "line": {"color": "white", "width": 1},
                    },
                    unselected={"marker": {"opacity": 1}},
                    hovertext=[hover.point(self.case, mark.name, mark.point)],
                    # A mark on the front lets clicks through to the plan under it.
                    hoverinfo="skip" if place in self.on_front else "text",
                    showlegend=False,
                )
        axis, lines, notes = finish_axis(self.case, self.x_range)
        for note in notes:
            self._avoid_note(note)
        for x, y, text, sides in self.arrow_labels:
            # On the other side of the upright arrow its label would hide the front.
            self.labels.add(x, y, text, sides, mind_phone=not sides[0][0])
        for place, together in places.items():
            text = "<br>".join(style.coloured(f"<b>{mark.name}</b>", mark.colour) for mark in together)
            text = text.replace(": ", ":<br>")
            below = place in self.on_front and not self.arrows
            self.labels.add(*place, text, _BELOW_THE_FRONT if below else ((0, 1), (1, 1), (1, 0)))
        return style.new_figure(
            self.traces,
            height=self.height,
            margin={"l": 8, "r": 12, "t": 12, "b": 72},
            showlegend=True,
            xaxis={**axis, "range": self.x_range},
            shapes=lines,
            yaxis={"title": {"text": style.cost_title(self.case, names.TRANSPORT_COST)}, "range": self.y_range},
            annotations=[*self.arrows, *self.labels.annotations, *notes],
        )

    def _avoid_note(self, note: dict[str, Any]) -> None:
        """The words at the foot of the plot, on one side of a line."""
        (left, right), (bottom, top) = self.x_range, self.y_range
        width = len(note["text"]) * style.CHARACTER_WIDTH / style.PLOT_WIDTH * (right - left)
        end, y = note["x"] + (width if note["xanchor"] == "left" else -width), bottom + 0.03 * (top - bottom)
        self.labels.avoid((note["x"], y), (end, y), 9)

    def place(self, point: Point) -> tuple[float, float]:
        return float(self.hours.worked(point.makespan)), float(point.cost)

    def _steps(self, front: Sequence[Point]) -> list[tuple[float, float]]:
        points = sorted(map(self.place, front))
        path = points[:1]
        for (_, cost), following in pairwise(points):
            path += [(following[0], cost), following]
        for start, end in pairwise(path):
            self.labels.avoid(start, end, 1)
        return path

    def _trace(self, name: str, points: Sequence[tuple[float, float]], **look: object) -> None:
        xs, ys = zip(*points, strict=True)
        self.traces.append({"type": "scatter", "name": name, "x": xs, "y": ys, "hoverinfo": "skip", **look})


def _padded(values: Sequence[float], before: float, after: float) -> Range:
    """An axis range with room for labels. It goes below zero only as far as a marker needs."""
    low, high = min(values, default=0), max(values, default=0)
    spread = high - low
    if not spread:
        spread, before, after = high / 5 or 1, 0.5, 0.5
    return max(low - before * spread, -0.05 * spread), high + after * spread
