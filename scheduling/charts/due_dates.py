"""The due dates of a Gantt chart, and the orders that miss them."""

from collections import defaultdict
from collections.abc import Sequence

from scheduling.charts import hover, style
from scheduling.charts.canvas import Canvas, Mark, Stretch
from scheduling.charts.lanes import Band
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.timeline import OrderTimes
from scheduling.wording import due_dates, units

_SIZE = 19
_MOST_LISTED = 8


def draw_due_dates(canvas: Canvas, case: InterstageCase, orders: Sequence[OrderTimes], second_plant: Band) -> None:
    """A row below the second plant's. Due dates too close to tell apart share a mark, at the first of them."""
    late = [order for order in orders if order.is_late]
    groups: defaultdict[Number, list[OrderTimes]] = defaultdict(list)
    first: Number | None = None
    for due, _, order in sorted((it.due, at, it) for at, it in enumerate(orders) if it.due is not None):
        if canvas.in_view(due, due):
            first = due if first is None or canvas.width(first, due) >= _SIZE else first
            groups[first].append(order)
    if groups:
        band = canvas.bands.add("Due dates", _SIZE + 3)
        colours = [style.LOSS if any(it.is_late for it in group) else style.DUE for group in groups.values()]
        marks = [
            Mark(due, band.middle(0), _card(case, group), colour)
            for (due, group), colour in zip(groups.items(), colours, strict=True)
        ]
        canvas.marks("Due dates", marks, "diamond", _SIZE - 3, key=False)
        counts = [str(len(group)) for group in groups.values()]
        canvas.traces[-1] |= {"mode": "markers+text", "text": counts, "textfont": {"color": "white", "size": 11}}
        canvas.traces[-1]["marker"]["opacity"] = 1
    foot = second_plant.top + second_plant.height + 3
    canvas.lines("Overdue", [Stretch(it.due or 0, it.m2_end, foot, style.LOSS) for it in late], 2)
    canvas.marks("Finished late", [Mark(it.m2_end, foot, hover.orders(case, [it]), style.LOSS) for it in late], "x", 11)


def _card(case: InterstageCase, orders: Sequence[OrderTimes]) -> str:
    lines = [
        f"{order.id}: {units.instant(case, order.due or 0, is_due=True)}, {due_dates.margin(case, order)}"
        for order in sorted(orders, key=lambda order: not order.is_late)[:_MOST_LISTED]
    ]
    more = [f"and {len(orders) - len(lines):,} more"] if len(orders) > len(lines) else []
    return hover.card(f"{units.count(len(orders), 'order')} due", *lines, *more)
