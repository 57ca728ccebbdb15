"""Each party's way from the benchmark to the deal."""

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.common.surplus import Surplus
from scheduling.wording import names, units


def waterfall_chart(
    case: Case,
    surplus: Surplus,
    payment: Number | None = None,
    *,
    causes: tuple[str, str] | None = None,
) -> Figure:
    """A waterfall for each party on one money axis, on which 0 is the benchmark.

    `payment` goes from the 3PL to the manufacturer, and is the Nash payment unless given. `causes` names what the
    new plan changes for each party: the time and the transport cost, unless given.
    """
    paid = surplus.nash_payment if payment is None else payment
    time = names.WORKING_TIME if units.counts_working_time(case) else names.FINISH_TIME
    causes = causes or (time, names.TRANSPORT_COST)
    parties = (
        (case.names.manufacturer or "Manufacturer", style.MANUFACTURER, causes[0], surplus.manufacturer_gain, paid),
        (case.names.provider or "3PL", style.PROVIDER, causes[1], surplus.provider_gain, -paid),
    )
    levels = [0.0, *(float(level) for *_, own, received in parties for level in (own, own + received))]
    room = 0.17 * (max(levels) - min(levels)) or 1
    traces: list[Trace] = []
    notes: list[dict[str, object]] = []
    axes: dict[str, object] = {}
    for (party, colour, cause, own, received), axis, left in zip(parties, ("", "2"), (0, 0.53), strict=True):
        total = own + received
        transfer = "Payment received" if received > 0 else "Payment made" if received else "No payment"
        labels = [
            escape(it).replace(" ", "<br>", 1) for it in (cause, transfer, f"Net {'loss' if total < 0 else 'gain'}")
        ]
        amounts = [escape(f"{'+' if it > 0 else ''}{units.money(case, it)}") for it in (own, received, total)]
        on_axis = {"xaxis": f"x{axis}", "hoverinfo": "skip"}
        steps = {"x": [0, 1, None, 1, 2], "y": [float(own), float(own), None, float(total), float(total)]}
        traces += [
            {"type": "scatter", "mode": "lines", "line": {"color": style.NEUTRAL, "width": 1}, **steps, **on_axis},
            {
                "type": "bar",
                "name": escape(party),
                "x": [0, 1, 2],
                "y": [float(own), float(received), float(total)],
                "base": [0, float(own), 0],
                "marker": {
                    "color": [
                        style.faded(colour, 0.5),
                        style.faded(style.NEUTRAL, 0.6),
                        style.LOSS if total < 0 else colour,
                    ]
                },
                **on_axis,
            },
        ]
        above = {"xref": f"x{axis}", "yanchor": "bottom", "showarrow": False}
        tops = (max(0, own), max(own, total), max(0, total))
        notes += [
            {"text": text, "x": x, "y": float(top), **above}
            for x, (text, top) in enumerate(zip(amounts, tops, strict=True))
        ]
        title = style.coloured(f"<b>{escape(names.shorten(party, 24))}</b>", colour)
        notes.append({"text": title, "x": 1, "y": 1, "yref": "paper", **above})
        axes[f"xaxis{axis}"] = {
            "domain": [left, left + 0.47],
            "anchor": "y",
            "range": [-0.5, 2.5],
            "tickvals": [0, 1, 2],
            "ticktext": labels,
            "tickangle": 0,
            "tickfont": {"size": 13},
            "ticklabelstandoff": 4,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        }
    return style.new_figure(
        traces,
        height=300,
        margin={"l": 8, "r": 4, "t": 28, "b": 48},
        showlegend=False,
        bargap=0.35,
        annotations=notes,
        yaxis={
            "title": {"text": style.cost_title(case, "Gain over no deal")},
            "range": [min(levels) - room / 3, max(levels) + room],
            "zeroline": True,
            "zerolinecolor": style.NEUTRAL,
            "fixedrange": True,
        },
        **axes,
    )
