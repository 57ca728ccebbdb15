"""The Gantt chart of the packaging plant: machines with their setups, then routes with their windows."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from scheduling.charts import hover, style
from scheduling.charts.canvas import Bar, Canvas, Mark, Period, Stretch, trip_colour
from scheduling.charts.lanes import Band
from scheduling.charts.outbound.journeys import MOST_NAMED
from scheduling.charts.outbound.rows import LONGEST_NAME, Work, machine_row, new_canvas
from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.outbound.routing.case import RoutingCase, RoutingOrder
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan
from scheduling.wording import units
from scheduling.wording.names import shorten
from scheduling.wording.outbound import routing as words

_SETUP = "#A5AEBB"
_TALLEST_ROUTES = 480
_NAMED_LANE = 14  # A thinner lane has no room for a name.

Orders = dict[str, RoutingOrder]


def horizon(case: RoutingCase, plan: RoutingPlan) -> Number:
    """The end of the last window, unless it is so far off that the plan would shrink to a sliver."""
    done = max(_ends(case, route) for route in plan.routes)
    return max(done, min(max(order.window[1] for order in case.orders), done * Fraction(5, 4)))


def hues(plan: RoutingPlan, like: RoutingPlan | None = None) -> list[int]:
    """For each route, the number of its colour: that of the route in `like` which it most resembles, or a spare one."""
    if like is None:
        return list(range(len(plan.routes)))
    theirs = words.route_of(like)
    common = Counter((index, theirs[order]) for order, index in words.route_of(plan).items())
    matched: dict[int, int] = {}
    for (index, other), _ in common.most_common():
        if index not in matched and other not in matched.values():
            matched[index] = other
    spare = (hue for hue in range(len(plan.routes)) if hue not in matched.values())
    return [matched[index] if index in matched else next(spare) for index in range(len(plan.routes))]


def gantt(
    case: RoutingCase, plan: RoutingPlan, until: Number, period: Period | None, *, like: RoutingPlan | None = None
) -> Figure:
    """The routes take their colours from those of the plan `like`, so that the eye can compare the two."""
    orders, hue = {order.id: order for order in case.orders}, hues(plan, like)
    latest = max(horizon(case, plan), *(order.window[1] for order in case.orders))
    canvas = new_canvas(case, orders, max(until, horizon(case, plan)), period, latest)
    letters = min(max(len(machine.id) for machine in case.machines), 16) + 2
    canvas.margin["l"] = max(canvas.margin["l"], 14 + letters * style.CHARACTER_WIDTH)
    _machines(canvas, case, plan, orders, hue)
    _routes(canvas, case, plan, hue)
    return canvas.figure()


def route_cards(case: RoutingCase, plan: RoutingPlan) -> list[str]:
    return [
        hover.card(
            f"Route {number}: {route.vehicle}, price {units.money(case, route.cost)}",
            f"Leaves {units.moment(case, route.departs)} with {words.load_text(load)}",
            f"To {', then '.join(visited)}",
            f"{units.count(len(route.drops), 'order')}: {', '.join(drop.order for drop in route.drops)}",
        )
        for number, (route, load, visited) in enumerate(
            zip(plan.routes, words.loads(case, plan), words.stops(case, plan), strict=True), 1
        )
    ]


def _ends(case: RoutingCase, route: Route) -> Number:
    return route.drops[-1].unloads + case.unloading


def _machines(canvas: Canvas, case: RoutingCase, plan: RoutingPlan, orders: Orders, hue: Sequence[int]) -> None:
    carried, busy = words.route_of(plan), []
    for machine in case.machines:
        parts = [part for part in plan.parts if part.machine == machine.id]
        work = [_work(case, plan, orders[part.order], part, carried[part.order], hue) for part in parts]
        band = machine_row(canvas, machine.id, work, 32 if len(case.machines) <= 5 else 24)
        setups = [
            _setup(case, part, parts[place - 1] if place else None)
            for place, part in enumerate(parts)
            if part.start > part.setup_start and canvas.in_view(part.setup_start, part.start)
        ]
        slim = Band("", band.top + band.height * 0.3, band.height * 0.4)  # Else the setups outshine the work.
        canvas.bars("Setups", slim, setups, hatched=True)
        busy.append(Stretch(0, min(machine.release, Fraction(canvas.end)), band.middle(0)))
    if words.setup_time(plan):
        canvas.bar_key("Setup", hatched=True)
    canvas.lines("Not yet free", busy, 1.5)


def _work(
    case: RoutingCase, plan: RoutingPlan, order: RoutingOrder, part: Part, route: int, hue: Sequence[int]
) -> Work:
    leaves = plan.routes[route].departs
    items = units.count(order.quantity, "item")
    card = hover.card(
        f"Order {order.id}, for {order.customer}",
        items if part.quantity == order.quantity else f"{part.quantity:,} of its {items}",
        f"Made {units.period(case, part.start, part.end)}",
        f"Leaves on route {route + 1} {units.moment(case, leaves)}",
    )
    return Work(order.id, part.start, part.end, hue[route], leaves, card)


def _setup(case: RoutingCase, part: Part, before: Part | None) -> Bar:
    length = part.start - part.setup_start
    card = hover.card(
        f"Setup from {before.order} to {part.order}" if before else f"First setup, for {part.order}",
        f"Takes {units.duration(case, length)} and costs {units.money(case, case.setup_cost * length)}",
    )
    return Bar(part.setup_start, part.start, 0, _SETUP, (), card)


def _routes(canvas: Canvas, case: RoutingCase, plan: RoutingPlan, hue: Sequence[int]) -> None:
    """With few orders in view each drop has a named line, down which its vehicle steps. Else each route has one."""
    shown = {index: it for index, it in enumerate(plan.routes) if canvas.in_view(it.departs, _ends(case, it))}
    drops = sum(len(route.drops) for route in shown.values())
    if not drops:
        return
    cards = route_cards(case, plan)
    if drops > MOST_NAMED:
        band = canvas.bands.add("", min(len(shown) * 18, _TALLEST_ROUTES), len(shown))
        rows = [(band, {index: [lane] * len(route.drops) for lane, (index, route) in enumerate(shown.items())})]
        every = 1 + int(_NAMED_LANE // (band.lane_height + 0.01))
        canvas.lane_names |= {band.middle(lane): _title(index) for lane, index in enumerate(shown) if not lane % every}
    else:
        rows = []
        for index, route in shown.items():
            band = canvas.bands.add("", len(route.drops) * (22 if drops <= 10 else 16), len(route.drops))
            rows.append((band, {index: list(range(len(route.drops)))}))
            for lane, drop in enumerate(route.drops):
                canvas.lane_names[band.middle(lane)] = style.escape(_lane_name(drop.order))
            _caption(canvas, case, route, index, band.middle(0))
    for band, lanes in rows:
        _road(canvas, case, plan, hue, band, lanes, cards)
    line = {"color": style.NEUTRAL, "width": 3}
    key = {"type": "scatter", "name": "Driving", "mode": "lines", "x": [None], "y": [None], "line": line}
    canvas.traces += [key, style.legend_square("Window", style.faded(style.NEUTRAL, 0.3))]
    if case.unloading:
        canvas.bar_key("Unloading")


def _lane_name(order: str) -> str:
    """A bare number could be taken for the route's."""
    return shorten(f"Order {order}" if order.isdigit() and len(order) < 4 else order, LONGEST_NAME)


def _title(index: int) -> str:
    return style.coloured(f"<b>Route {index + 1}</b>", style.PROVIDER)


def _caption(canvas: Canvas, case: RoutingCase, route: Route, index: int, y: float) -> None:
    """The route's name stands before all else on its first line, or after it where a phone would have no room."""
    first = route.drops[0]
    opens, closes = next(order.window for order in case.orders if order.id == first.order)
    fifth = (canvas.end - canvas.start) / 5
    if before := [time for time in (min(opens, route.departs), route.departs) if time > canvas.start + fifth]:
        time, anchor, shift = float(before[0]), "right", -8
    else:
        time = max(float(first.unloads + case.unloading), canvas.start)
        time, anchor, shift = min(max(time, float(closes)), canvas.end - fifth), "left", 8
    place = {"x": canvas.axis.at(time), "y": y, "xanchor": anchor, "xshift": shift}
    canvas.notes.append({"text": _title(index), "showarrow": False, "font": {"size": 12}, **place})


def _road(
    canvas: Canvas,
    case: RoutingCase,
    plan: RoutingPlan,
    hue: Sequence[int],
    band: Band,
    lanes: dict[int, list[int]],
    cards: Sequence[str],
) -> None:
    """Draws the routes with the indexes in `lanes`, which gives the lane of each of their drops."""
    orders = {order.id: order for order in case.orders}
    waits, bars, leaving = [], [], []
    windows: dict[float, list[Stretch]] = {}
    for index, own in lanes.items():
        route, colour = plan.routes[index], trip_colour(hue[index])
        _drive(canvas, case, route, [band.middle(lane) for lane in own], colour, min(3, band.lane_height / 2))
        leaving.append(Mark(route.departs, band.middle(own[0]), cards[index], colour))
        # Windows that share a lane are thin strips, one below the other.
        sharing = own.count(own[0])
        thickness = band.lane_height * 0.8 / sharing
        for place, (drop, lane) in enumerate(zip(route.drops, own, strict=True)):
            y, order = band.middle(lane), orders[drop.order]
            offset = (place % sharing - (sharing - 1) / 2) * thickness
            windows.setdefault(thickness, []).append(Stretch(*order.window, y + offset))
            waits.append(Stretch(drop.arrives, drop.unloads, y))
            card = _drop_card(case, order, drop, index)
            bars.append(Bar(drop.unloads, drop.unloads + case.unloading, lane, colour, (), card))
    for thickness, stretches in windows.items():
        canvas.strips("Window", stretches, thickness, 0.22)
    canvas.lines("Waiting", waits, 1.5, "2px,3px")
    size = max(4, min(10, band.lane_height * 0.6))
    canvas.marks("Leaves", leaving, "triangle-right", size + 2)
    if case.unloading:
        canvas.bars("Drops", band, [bar for bar in bars if canvas.in_view(bar.start, bar.end)], fill=0.8)
    else:
        dots = [Mark(bar.start, band.middle(bar.lane), bar.hover, bar.colour) for bar in bars]
        canvas.marks("Delivered", dots, "circle", size)


def _drive(canvas: Canvas, case: RoutingCase, route: Route, ys: Sequence[float], colour: str, width: float) -> None:
    starts = [route.departs, *(drop.unloads + case.unloading for drop in route.drops)]
    legs = zip(starts, route.drops, strict=False)
    canvas.traces.append(
        {
            "type": "scatter",
            "name": "Driving",
            "mode": "lines",
            "x": [x for start, drop in legs for x in (canvas.axis.at(start), canvas.axis.at(drop.arrives), None)],
            "y": [y for before, now in zip([ys[0], *ys], ys, strict=False) for y in (before, now, None)],
            "line": {"color": colour, "width": width},
            "hoverinfo": "skip",
            "showlegend": False,
            "zorder": -1,
        }
    )


def _drop_card(case: RoutingCase, order: RoutingOrder, drop: Drop, route: int) -> str:
    wait = drop.unloads - drop.arrives
    return hover.card(
        f"Order {order.id}, for {order.customer}",
        f"Window {units.period(case, *order.window)}",
        f"Arrives on route {route + 1} {units.moment(case, drop.arrives)}",
        f"Waits {units.duration(case, wait)} for the window" if wait else "Is unloaded at once",
    )
