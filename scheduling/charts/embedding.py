"""Charts for a page of our own that must work offline."""

from collections.abc import Mapping

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from scheduling.charts import style
from scheduling.charts.style import Figure

# The plot that labels are placed for, and the names at its left. The page scales the drawing to fit.
WIDTH = style.PLOT_WIDTH + 120


def drawing_script() -> str:
    """The plotly.js that the installed Plotly was made for."""
    return str(get_plotlyjs())


def figures_json(figures: Mapping[str, Figure]) -> str:
    """The figures for white paper, as JSON with no character that could end a script element."""
    for figure in figures.values():
        font = {"color": style.INK, "family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"}
        figure.update_layout(width=WIDTH, paper_bgcolor=style.CLEAR, font=font)
    text: str = to_json_plotly({name: figure.to_plotly_json() for name, figure in figures.items()})
    return text.replace("<", "\\u003c")
