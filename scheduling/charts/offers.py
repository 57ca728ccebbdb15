"""A negotiation's offers: on the front, and by what each party would gain."""

from collections.abc import Sequence
from typing import NamedTuple

from scheduling.charts import style
from scheduling.charts.front import Mark, OutcomeMap
from scheduling.charts.labels import Labels
from scheduling.charts.style import Figure, Trace
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Coordination
from scheduling.wording import deal

Gains = tuple[Number, Number]

_HEIGHT = 380
_MARGINS = 84
_PARTIES = ((True, "Manufacturer", style.MANUFACTURER, "square"), (False, "3PL", style.PROVIDER, "diamond"))


class Bid(NamedTuple):
    by_manufacturer: bool
    round: int
    plan: Point
    payment: Number


def offer_map(
    case: InterstageCase,
    coordination: Coordination,
    best: Sharing,
    bids: Sequence[Bid],
    *,
    chosen: Point | None = None,
    agreed: Point | None = None,
    show_nash: bool = False,
) -> Figure:
    """The front with each party's offers. Without `show_nash`, only the benchmark is taken from `best`."""
    marks = [Mark("No deal", best.benchmark, style.NEUTRAL, "x")]
    if show_nash:
        marks.append(Mark("Nash deal", best.plan, style.NASH, "circle"))
    if agreed:
        marks.append(Mark("Your deal", agreed, style.TOGETHER, "circle"))
    legend = []
    for side, party, colour, symbol in _PARTIES:
        if own := [bid for bid in bids if bid.by_manufacturer is side]:
            entry = style.legend_square(f"{party}'s offers, by round", colour)
            legend.append({**entry, "marker": {"symbol": symbol, "size": 11, "color": colour}})
        for plan in dict.fromkeys(bid.plan for bid in own):
            rounds = _rounds([bid.round for bid in own if bid.plan == plan])
            marks.append(Mark(rounds, plan, colour, symbol))
    chart = OutcomeMap(case, [*coordination.front, *coordination.lower_front, *(mark.point for mark in marks)], _HEIGHT)
    chart.front(coordination, best)
    chart.traces += legend
    if chosen:
        chart.ring(chosen)
        chart.traces[-1]["name"] = "Plan in your offer"
    return chart.figure(marks)


def offer_gains(
    case: InterstageCase, saving: Number, bids: Sequence[tuple[Bid, Gains]], outcome: Gains | None
) -> Figure:
    """Each offer by the manufacturer's and the 3PL's gain. On the line nothing is left on the table."""
    half = float(saving) / 2
    nash, end = (half, half), (float(outcome[0]), float(outcome[1])) if outcome else (0.0, 0.0)
    places = [(float(x), float(y)) for _, (x, y) in bids]
    chart = GainsMap(case, saving, [*places, nash, end], _HEIGHT)
    for side, party, colour, symbol in _PARTIES:
        own = [(bid, place) for (bid, _), place in zip(bids, places, strict=True) if bid.by_manufacturer is side]
        if own:
            look = {
                "mode": "lines+markers+text",
                "line": {"color": colour, "width": 1, "dash": "dot"},
                "marker": {"color": colour, "size": 17, "symbol": symbol},
                "text": [str(bid.round) for bid, _ in own],
                "textfont": {"color": "white", "size": 11},
                "hovertext": [style.escape(f"Round {bid.round}: {deal.payment(case, bid.payment)}") for bid, _ in own],
                "hoverinfo": "text",
            }
            chart.trace(f"{party}'s offers", [place for _, place in own], **look)
    chart.ring("Nash deal", nash, style.NASH, 20)
    chart.ring("Your deal" if outcome else "No deal", end, style.TOGETHER if outcome else style.NEUTRAL, 28)
    return chart.figure()


class GainsMap:
    """The manufacturer's gain against the 3PL's, with room for the `places`. Labels stay off them."""

    def __init__(
        self, case: InterstageCase, saving: Number, places: Sequence[tuple[float, float]], height: int
    ) -> None:
        self.case, self.height, whole = case, height, float(saving)
        self.x_range, self.y_range = (_around([0, whole, *(place[axis] for place in places)]) for axis in (0, 1))
        self.labels = Labels(self.x_range, self.y_range, height - _MARGINS)
        self.traces: list[Trace] = []
        line = {"color": style.faded(style.TOGETHER, 0.6), "width": 1.5}
        both_gain = {"fill": "toself", "fillcolor": style.faded(style.TOGETHER, 0.11), "showlegend": False}
        self.trace("Both gain", [(0, 0), (whole, 0), (0, whole)], mode="none", **both_gain)
        self.trace("Nothing left on the table", [(whole, 0), (0, whole)], mode="lines", line=line)
        for place in places:
            self.labels.avoid(place, place, 9)

    def trace(self, name: str, points: Sequence[tuple[float, float]], **look: object) -> None:
        xs, ys = zip(*points, strict=True)
        self.traces.append({"type": "scatter", "name": name, "x": xs, "y": ys, "hoverinfo": "skip", **look})

    def ring(self, name: str, place: tuple[float, float], colour: str, size: int) -> None:
        marker = {"symbol": "circle-open", "size": size, "color": colour, "line": {"width": 2.5}}
        self.trace(name, [place], mode="markers", marker=marker, showlegend=False)
        self.labels.add(*place, style.coloured(f"<b> {name} </b>", colour), ((1, 1), (-1, -1)))

    def figure(self) -> Figure:
        return style.new_figure(
            self.traces,
            height=self.height,
            margin={"l": 8, "r": 12, "t": 12, "b": 72},
            xaxis={"title": {"text": style.cost_title(self.case, "Manufacturer's gain")}, "range": self.x_range},
            yaxis={"title": {"text": style.cost_title(self.case, "3PL's gain")}, "range": self.y_range},
            annotations=self.labels.annotations,
        )


def _around(values: Sequence[float]) -> tuple[float, float]:
    room = (max(values) - min(values)) / 10
    return min(values) - room, max(values) + room


def _rounds(numbers: Sequence[int]) -> str:
    """
    >>> _rounds([2]), _rounds([1, 3]), _rounds([1, 2, 3])
    ('2', '1, 3', '1 to 3')
    """
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]} to {numbers[-1]}"
    return ", ".join(map(str, numbers))
