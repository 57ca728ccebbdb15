"""The routes of a plan, drawn from the plant to the customers."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from scheduling.charts import hover, style
from scheduling.charts.canvas import trip_colour
from scheduling.charts.outbound.places import places
from scheduling.charts.outbound.routing import hues, route_cards
from scheduling.charts.outbound.rows import LONGEST_NAME
from scheduling.charts.style import Figure, Trace
from scheduling.outbound.routing.case import PLANT, RoutingCase
from scheduling.outbound.routing.plan import Route, RoutingPlan
from scheduling.wording import units
from scheduling.wording.names import shorten
from scheduling.wording.outbound.routing import stops

# The drawing is laid out in the pixels of half a laptop's page, which is also a phone's.
_WIDTH, _HEIGHT, _BORDER = 320, 330, 32
_POINTS = 20
_THIN = 1.2
_MOST_NUMBERED = 30
_SIDES = {
    "top center": 1j,
    "bottom center": -1j,
    "middle right": 1 + 0j,
    "middle left": -1 + 0j,
    "top right": 1 + 1j,
    "top left": -1 + 1j,
    "bottom right": 1 - 1j,
    "bottom left": -1 - 1j,
}

Curve = list[complex]


def shared_routes(plan: RoutingPlan, other: RoutingPlan | None) -> set[int]:
    """The indexes of the routes that `other` drives too, at whatever time. None, if the two have all in common."""

    def cargo(route: Route) -> tuple[str, ...]:
        return route.vehicle, *(drop.order for drop in route.drops)

    known = {cargo(route) for route in other.routes} if other else set()
    shared = {index for index, route in enumerate(plan.routes) if cargo(route) in known}
    return shared if len(shared) < len(plan.routes) else set()


def route_map(
    case: RoutingCase, plan: RoutingPlan, other: RoutingPlan | None = None, *, like: RoutingPlan | None = None
) -> Figure:
    """Routes that the `other` plan has too are thin, so that the differences stand out. `like` is as for `gantt`."""
    at, shared, cards = _fitted(places(case)), shared_routes(plan, other), route_cards(case, plan)
    routes, colours = _curves(at, stops(case, plan)), [trip_colour(hue) for hue in hues(plan, like)]
    bold = 3 if len(routes) - len(shared) <= 6 else 2 if len(routes) <= _MOST_NUMBERED else _THIN
    traces: list[Trace] = []
    for index in sorted(range(len(routes)), key=lambda index: index not in shared):
        traces += _route(index, routes[index], cards[index], colours[index], _THIN if index in shared else bold)
    numbered = [index for index in range(len(routes)) if index not in shared]
    badges = _badges(routes, numbered if len(numbered) <= _MOST_NUMBERED else [], at.values())
    road = [point for legs in routes for leg in legs for point in leg]
    traces += [_numbers(badges, cards, colours), _places(case, at, road, badges.values())]
    width = max(spot.real for spot in at.values())
    height = max(max(spot.imag for spot in at.values()) + _BORDER, 75)
    zoom = 1.35 if other is None and len(at) > 10 else 1  # On its own it has the whole width of the page.
    hidden = {"visible": False, "showgrid": False}
    return style.new_figure(
        traces,
        height=round(2 * height * zoom) + 24,
        margin={"l": 4, "r": 4, "t": 20, "b": 4},
        showlegend=False,
        xaxis={**hidden, "range": [-width - _BORDER, width + _BORDER]},
        yaxis={**hidden, "range": [-height, height], "scaleanchor": "x"},
    )


def _fitted(spots: Mapping[str, complex]) -> dict[str, complex]:
    """Around 0, as large as fits, and with the same scale both ways."""
    xs, ys = [spot.real for spot in spots.values()], [spot.imag for spot in spots.values()]
    middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    size = max((max(xs) - min(xs)) / _WIDTH, (max(ys) - min(ys)) / _HEIGHT) or 1
    return {name: (spot - middle) / size for name, spot in spots.items()}


def _curves(at: Mapping[str, complex], routes: Sequence[Sequence[str]]) -> list[list[Curve]]:
    """The legs of each route. They bow, each further than the last on the same road, so that none hides another."""
    used = Counter[tuple[str, str]]()

    def leg(origin: str, end: str) -> Curve:
        way, earlier = at[end] - at[origin], used[origin, end]
        used[origin, end] += 1
        bow = 0.07 * abs(way) + 11 * min((earlier + 1) // 2, 4) * (-1) ** earlier
        aside = 1j * way / (abs(way) or 1) * bow
        return [at[origin] + t * way + 4 * t * (1 - t) * aside for t in (i / _POINTS for i in range(_POINTS + 1))]

    return [[leg(*pair) for pair in pairwise([PLANT, *visited])] for visited in routes]


def _xy(points: Iterable[complex]) -> Trace:
    points = list(points)
    return {"type": "scatter", "x": [round(it.real, 1) for it in points], "y": [round(it.imag, 1) for it in points]}


def _route(index: int, legs: Sequence[Curve], card: str, colour: str, width: float) -> list[Trace]:
    line = {"color": colour, "width": width}
    tip = _POINTS * 3 // 4
    long = [leg for leg in legs if abs(leg[-1] - leg[0]) > 24]
    angles = [90 - math.degrees(cmath.phase(leg[tip + 1] - leg[tip - 1])) for leg in long]
    arrows = {"symbol": "arrow", "size": 5 + 3 * width, "color": colour, "angle": angles}
    look = {"name": f"Route {index + 1}", "hovertext": card, "hoverinfo": "text"}
    return [
        {**_xy(point for leg in legs for point in leg), "mode": "lines", "line": line, **look},
        {**_xy(leg[tip] for leg in long), "mode": "markers", "marker": arrows, **look},
    ]


def _badges(routes: Sequence[Sequence[Curve]], numbered: Iterable[int], taken: Iterable[complex]) -> dict[int, complex]:
    """For each route's number, the spot near the middle of a leg that has the most room."""
    busy, badges = list(taken), {}
    for index in numbered:
        spots = [leg[_POINTS * step // 10] for step in (5, 4, 6, 3) for leg in routes[index]]
        badges[index] = max(spots, key=lambda spot: min(30.0, *(abs(spot - it) for it in busy)))
        busy.append(badges[index])
    return badges


def _numbers(badges: Mapping[int, complex], cards: Sequence[str], colours: Sequence[str]) -> Trace:
    return {
        **_xy(badges.values()),
        "name": "Route numbers",
        "mode": "markers+text",
        "marker": {"size": 18, "color": [colours[index] for index in badges]},
        "text": [str(index + 1) for index in badges],
        "textfont": {"color": style.INK, "size": 11},
        "hovertext": [cards[index] for index in badges],
        "hoverinfo": "text",
    }


def _places(case: RoutingCase, at: Mapping[str, complex], road: Sequence[complex], badges: Iterable[complex]) -> Trace:
    """The plant comes last, to lie on top."""
    customers = [name for name in at if name != PLANT]
    labels = {name: "Plant" if name == PLANT else shorten(name, LONGEST_NAME) for name in at}
    sides = _label_sides(labels, at, road, badges)
    cards = []
    for name in customers:
        orders = [order.id for order in case.orders if order.customer == name]
        away = f"{units.duration(case, case.travel_time(None, name))} from the plant"
        cards.append(hover.card(name, away, f"{units.count(len(orders), 'order')}: {', '.join(orders)}"))
    names, count = [*customers, PLANT], len(customers)
    return {
        **_xy(at[name] for name in names),
        "name": "Places",
        "mode": "markers+text",
        "marker": {
            "symbol": [*["circle"] * count, "square"],
            "size": [*[10 if count <= 25 else 7] * count, 16],
            "color": [*[style.NEUTRAL] * count, style.MANUFACTURER],
            "opacity": 1,
            "line": {"width": 0},
        },
        "text": [style.escape(labels[name]) if name in sides else "" for name in names],
        "textposition": [sides.get(name, "top center") for name in names],
        "textfont": {"size": 12},
        "hovertext": [*cards, hover.card("Plant")],
        "hoverinfo": "text",
        "cliponaxis": False,
    }


def _label_sides(
    labels: Mapping[str, str], at: Mapping[str, complex], road: Sequence[complex], badges: Iterable[complex]
) -> dict[str, str]:
    """For each name, the side of its place with the least road under it. A name with no room is left to the hover."""
    boxes = [*((spot, 4.0) for spot in at.values()), *((spot, 9.0) for spot in badges)]  # Middles and half widths.
    sides = {}
    for name, label in labels.items():
        half = len(label) * style.CHARACTER_WIDTH / 2
        near = [point for point in road if abs(point - at[name]) < 2 * half + 24]
        options = []
        for side, way in _SIDES.items():
            middle = at[name] + complex(way.real * (half + 7), way.imag * 14)
            is_inside = abs(middle.real) + half <= _WIDTH / 2 + _BORDER
            covers = any(abs((middle - it).real) < half + wide and abs((middle - it).imag) < 13 for it, wide in boxes)
            if is_inside and not covers:
                crossed = sum(abs((middle - it).real) < half + 3 and abs((middle - it).imag) < 9 for it in near)
                options.append((crossed, side, middle))
        if options:
            _, sides[name], middle = min(options, key=lambda option: option[0])
            boxes.append((middle, half))
    return sides
