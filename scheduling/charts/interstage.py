"""The Gantt chart of a plan: the first plant, the trips and the second plant on one time axis."""

from collections import Counter
from collections.abc import Sequence

from scheduling.charts import captions, closed_time, hover, style
from scheduling.charts.canvas import LANE_HEIGHT, Bar, Canvas, Mark, Period, Stretch, trip_colour
from scheduling.charts.due_dates import draw_due_dates
from scheduling.charts.lanes import Band, share_lanes
from scheduling.charts.moment import moment_marks
from scheduling.charts.plant_row import draw_plant
from scheduling.charts.style import Figure, escape
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, Regular, has_sizes
from scheduling.interstage.loads import Mode
from scheduling.interstage.plan import Plan, Trip
from scheduling.interstage.timeline import consignments, terms_of, timeline
from scheduling.wording import loads, units

_WAITING_TO_START = "Waiting to start"
_TALLEST_FLEET = 84
_MOST_CAPTION_LANES = 5


def gantt(
    case: InterstageCase,
    plan: Plan,
    *,
    until: Number = 0,
    period: tuple[float, float] | None = None,
    moment: Number | None = None,
    transport: bool = True,
    fold: bool = False,
) -> Figure:
    """An interstage plan over time. `any_plan.gantt` explains the options."""
    return _Gantt(case, plan, until, period, fold).draw(moment, transport)


class _Gantt(Canvas):
    def __init__(self, case: InterstageCase, plan: Plan, until: Number, period: Period | None, fold: bool) -> None:
        latest = plan.makespan + (case.express.return_time if case.express else 0)
        super().__init__(case, max(plan.makespan, until), period, latest)
        self.case, self.plan = case, plan
        folded = closed_time.folded_axis(case, self.start, self.end) if fold else None
        self.axis, self.folds = folded or self.axis, folded.folds if folded else ()

    def draw(self, moment: Number | None, transport: bool) -> Figure:
        case, orders, parts = self.case, timeline(self.case, self.plan), consignments(self.case, self.plan)
        draw_plant(self, case, "m1", orders)
        if transport:
            self.queue("Waiting to leave", [(part.m1_end, part.departs, part.trip) for part in parts])
            if case.regular:
                self._unused_departures(case.regular, self._fleet("regular", 0))
            if case.express:
                self._fleet("express", case.express.return_time)
        self.queue(_WAITING_TO_START, [(part.arrives, part.m2_start, part.trip) for part in parts])
        draw_due_dates(self, case, orders, draw_plant(self, case, "m2", orders))
        self._mark_folds()
        if moment is not None and self.start <= moment <= self.end:
            self.traces += moment_marks(case, self.plan, parts, moment, self.axis, self.bands, transport)
        self._finish_line()
        return self.figure()

    def _fleet(self, mode: Mode, way_back: Number) -> Band:
        travel = terms_of(self.case, mode).travel
        trips = [(index, trip) for index, trip in enumerate(self.plan.trips) if trip.mode == mode]
        trips = [(index, trip) for index, trip in trips if self.in_view(trip.departs, trip.departs + travel + way_back)]
        spans = [(trip.departs, trip.departs + travel + way_back) for _, trip in trips]
        beside = self._load_captions([trip for _, trip in trips], spans)
        lanes = [caption.lane for caption in beside] or share_lanes(spans)
        depth = max(lanes, default=0) + 1
        label = style.coloured(f"<b>{mode.capitalize()} trips</b>", style.PROVIDER)
        band = self.bands.add(label, min(depth * LANE_HEIGHT, _TALLEST_FLEET), depth)
        bars = []
        for (index, trip), lane in zip(trips, lanes, strict=True):
            labels = (", ".join(trip.orders), *(() if beside else _load_labels(self.case, trip)))
            card = hover.trip(self.case, self.plan, index)
            bars.append(Bar(trip.departs, trip.departs + travel, lane, trip_colour(index), labels, card))
        if bars:
            self.bars(f"{mode} trips", band, bars, hatched=mode == "express")
            self.bar_key(f"{mode.capitalize()} trip", hatched=mode == "express")
        captions.draw_captions(self, f"{mode} loads", band, beside)
        back = [Stretch(bar.end, bar.end + way_back, band.middle(bar.lane)) for bar in bars]
        self.lines("Driving back", back, min(2, band.lane_height / 3), "2px,2px")
        squeezed = [
            Mark(max(bar.start, fold[0]), band.middle(bar.lane), bar.hover, bar.colour)
            for bar in bars
            if (fold := next((it for it in self.folds if it[0] < bar.end and bar.start < it[1]), None))
        ]
        self.marks("Trip in folded time, not to scale", squeezed, "circle", 10)
        return band

    def _load_captions(self, trips: Sequence[Trip], spans: Sequence[tuple[Number, Number]]) -> list[captions.Caption]:
        """The fullest wording of the loads that needs few lanes; none where there are no sizes, or no room."""
        if not has_sizes(self.case):
            return []
        pixels = [self.pixel_span(*span) for span in spans]
        for texts in zip(*(_load_labels(self.case, trip) for trip in trips), strict=False):
            found = captions.fit_captions(pixels, texts)
            if max(it.lane for it in found) < _MOST_CAPTION_LANES:
                return found
        return []

    def _mark_folds(self) -> None:
        """In two strips, which leave the names above the second plant clear."""
        second = next(at for at, band in enumerate(self.bands) if band.label == _WAITING_TO_START) + 1
        for rows in (self.bands[:second], self.bands[second:]):
            top, height = rows[0].top, rows[-1].top + rows[-1].height - rows[0].top
            self.strips("Folded", [Stretch(*fold, top + height / 2) for fold in self.folds], height, 0.2)

    def _unused_departures(self, regular: Regular, band: Band) -> None:
        used = Counter(trip.departs for trip in self.plan.trips if trip.mode == "regular")
        unused = [
            departure
            for departure in regular.departures
            if self.in_view(departure.time, departure.time)
            and used[departure.time] < (1 if departure.vehicles is None else departure.vehicles)
        ]
        if not unused:
            return
        self.traces.append(
            {
                "type": "scatter",
                "name": "Unused departure",
                "mode": "markers",
                "x": [self.axis.at(departure.time) for departure in unused],
                "y": [band.top + 1] * len(unused),
                "marker": {
                    "symbol": "triangle-down-open",
                    "size": 9 if len(unused) < 60 else 4,
                    "color": style.NEUTRAL,
                },
                "hovertext": [hover.unused(self.case, departure, used[departure.time]) for departure in unused],
                "hoverinfo": "text",
            }
        )

    def _finish_line(self) -> None:
        makespan, finish = self.plan.makespan, self.axis.at(self.plan.makespan)
        line = {"type": "line", "name": "Finish", "x0": finish, "x1": finish, "y0": 0, "y1": self.bands.bottom}
        self.shapes.append({**line, "line": {"color": style.MANUFACTURER, "width": 2, "dash": "5px,3px"}})
        self.notes.append(
            {
                "text": f"<b>Finished at {escape(units.instant(self.case, makespan))}</b>",
                "x": finish,
                "xanchor": "right" if self.axis.pixel(makespan) > style.PLOT_WIDTH / 4 else "left",
                "y": 1,
                "yref": "paper",
                "yanchor": "bottom",
                "showarrow": False,
                "font": {"color": style.MANUFACTURER},
            }
        )


def _load_labels(case: InterstageCase, trip: Trip) -> tuple[str, ...]:
    """From long to short."""
    if not trip.loads:
        return units.count(len(trip.orders), "order"), f"\N{MULTIPLICATION SIGN}{len(trip.orders)}"
    total, capacity = f"{sum(trip.loads):,}", terms_of(case, trip.mode).capacity
    return loads.load(case, trip), *((f"{total} of {capacity:,}", f"{total}/{capacity:,}") if capacity else (total,))
