"""The Gantt chart of a plan: the first plant, the trips and the second plant on one time axis."""

from collections import Counter
from collections.abc import Callable
from itertools import groupby

from scheduling.charts import hover, style
from scheduling.charts.canvas import LANE_HEIGHT, PLANT_HEIGHT, Bar, Canvas, Period, Stretch, row_title, trip_colour
from scheduling.charts.lanes import Band, share_lanes
from scheduling.charts.moment import moment_marks
from scheduling.charts.style import Figure, escape
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, Regular
from scheduling.interstage.plan import Mode, Plan
from scheduling.interstage.timeline import OrderTimes, terms_of, timeline
from scheduling.wording import units

# Beyond this many orders each is under three pixels wide, so neighbours on one trip are drawn as one bar.
MOST_SINGLE_ORDERS = 300

_TALLEST_FLEET = 84


def gantt(
    case: InterstageCase,
    plan: Plan,
    *,
    until: Number = 0,
    period: tuple[float, float] | None = None,
    moment: Number | None = None,
    transport: bool = True,
) -> Figure:
    """An interstage plan over time. `any_plan.gantt` explains the options."""
    return _Gantt(case, plan, until, period).draw(moment, transport)


class _Gantt(Canvas):
    def __init__(self, case: InterstageCase, plan: Plan, until: Number, period: Period | None) -> None:
        latest = plan.makespan + (case.express.return_time if case.express else 0)
        super().__init__(case, max(plan.makespan, until), period, latest)
        self.case, self.plan = case, plan

    def draw(self, moment: Number | None, transport: bool) -> Figure:
        case, orders = self.case, timeline(self.case, self.plan)
        self._plant(case.names.m1, orders, lambda order: (order.m1_start, order.m1_end))
        if transport:
            self.queue("Waiting to leave", [(order.m1_end, order.departs, order.trip) for order in orders])
            if case.regular:
                self._unused_departures(case.regular, self._fleet("regular", 0))
            if case.express:
                self._fleet("express", case.express.return_time)
        self.queue("Waiting to start", [(order.arrives, order.m2_start, order.trip) for order in orders])
        self._plant(case.names.m2, orders, lambda order: (order.m2_start, order.m2_end))
        if moment is not None and self.start <= moment <= self.end:
            self.traces += moment_marks(case, self.plan, orders, moment, self.axis, self.bands, transport)
        self._finish_line()
        return self.figure()

    def _plant(self, name: str, orders: list[OrderTimes], span: Callable[[OrderTimes], tuple[Number, Number]]) -> None:
        orders = [order for order in orders if self.in_view(*span(order))]
        runs = [[order] for order in orders]
        if len(orders) > MOST_SINGLE_ORDERS:
            runs = [list(run) for _, run in groupby(orders, lambda order: order.trip)]
        spans = [(span(run[0])[0], span(run[-1])[1]) for run in runs]
        label = row_title(name, style.MANUFACTURER)
        bars = [
            Bar(
                start,
                end,
                0,
                trip_colour(run[0].trip),
                (run[0].id,) if len(run) == 1 else (),
                hover.orders(self.case, run),
            )
            for run, (start, end) in zip(runs, spans, strict=True)
        ]
        self.bars(escape(name), self.bands.add(label, PLANT_HEIGHT), bars)

    def _fleet(self, mode: Mode, way_back: Number) -> Band:
        travel = terms_of(self.case, mode).travel
        trips = [(index, trip) for index, trip in enumerate(self.plan.trips) if trip.mode == mode]
        trips = [(index, trip) for index, trip in trips if self.in_view(trip.departs, trip.departs + travel + way_back)]
        lanes = share_lanes([(trip.departs, trip.departs + travel + way_back) for _, trip in trips])
        depth = max(lanes, default=0) + 1
        label = style.coloured(f"<b>{mode.capitalize()} trips</b>", style.PROVIDER)
        band = self.bands.add(label, min(depth * LANE_HEIGHT, _TALLEST_FLEET), depth)
        bars = []
        for (index, trip), lane in zip(trips, lanes, strict=True):
            labels = (
                ", ".join(trip.orders),
                units.count(len(trip.orders), "order"),
                f"\N{MULTIPLICATION SIGN}{len(trip.orders)}",
            )
            bars.append(
                Bar(
                    trip.departs,
                    trip.departs + travel,
                    lane,
                    trip_colour(index),
                    labels,
                    hover.trip(self.case, self.plan, index),
                )
            )
        if bars:
            self.bars(f"{mode} trips", band, bars, hatched=mode == "express")
            self.bar_key(f"{mode.capitalize()} trip", hatched=mode == "express")
        back = [Stretch(bar.end, bar.end + way_back, band.middle(bar.lane)) for bar in bars]
        self.lines("Driving back", back, min(2, band.lane_height / 3), "2px,2px")
        return band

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
                "xanchor": "right" if makespan - self.start > (self.end - self.start) / 4 else "left",
                "y": 1,
                "yref": "paper",
                "yanchor": "bottom",
                "showarrow": False,
                "font": {"color": style.MANUFACTURER},
            }
        )
