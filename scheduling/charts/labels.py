"""Labels beside the points of a chart, each where it covers the least."""

import html
import re
from collections.abc import Iterable
from typing import NamedTuple

from scheduling.charts import style

Range = tuple[float, float]

_LINE_HEIGHT = 17
_CLEARANCE = 15
# On a phone the plot is this narrow and the letters are smaller, but a label must still stay off the axis and the
# other labels.
_PHONE_WIDTH = 270
_PHONE_LETTERS = 0.8
# Right is +x and up is +y.
AROUND = ((1, 0), (0, 1), (1, 1), (-1, 0), (0, -1), (-1, -1), (-1, 1), (1, -1))


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def overlap(self, other: "_Box") -> float:
        width = min(self.right, other.right) - max(self.left, other.left)
        height = min(self.top, other.top) - max(self.bottom, other.bottom)
        return max(width, 0) * max(height, 0)


class Labels:
    """Collects Plotly annotations for a plot with the given axis ranges and height in pixels."""

    def __init__(self, x_range: Range, y_range: Range, height: float) -> None:
        self.annotations: list[dict[str, object]] = []
        self._x_range, self._y_range = x_range, y_range
        self._plot = _Box(0, 0, style.PLOT_WIDTH, height)
        self._taken: list[_Box] = []
        self._labels: list[_Box] = []
        self._labels_on_phone: list[_Box] = []

    def pixels(self, x: float, y: float) -> tuple[float, float]:
        (left, right), (bottom, top) = self._x_range, self._y_range
        return (x - left) / (right - left) * self._plot.right, (y - bottom) / (top - bottom) * self._plot.top

    def avoid(self, start: tuple[float, float], end: tuple[float, float], margin: float) -> None:
        """Keep labels off a level or upright line, or off a point when `start` is `end`."""
        (x0, y0), (x1, y1) = self.pixels(*start), self.pixels(*end)
        self._taken.append(_Box(min(x0, x1) - margin, min(y0, y1) - margin, max(x0, x1) + margin, max(y0, y1) + margin))

    def avoid_above(self, point: tuple[float, float], width: float, height: float) -> None:
        """Keep labels off a box of so many pixels that stands on a point."""
        x, y = self.pixels(*point)
        self._labels.append(_Box(x - width / 2, y, x + width / 2, y + height))

    def add(
        self, x: float, y: float, text: str, sides: Iterable[tuple[int, int]] = AROUND, *, mind_phone: bool = True
    ) -> None:
        """Label a point on the first of `sides` that is free, further out on a leader line if none is."""
        lines = [html.unescape(re.sub("<.*?>", "", line)) for line in text.split("<br>")]
        width, height = max(map(len, lines)) * style.CHARACTER_WIDTH, len(lines) * _LINE_HEIGHT
        at_x, at_y = self.pixels(x, y)
        phone = at_x * _PHONE_WIDTH / self._plot.right, at_y, width * _PHONE_LETTERS, height * _PHONE_LETTERS
        options: list[tuple[float, int, _Box, _Box, int, int, float]] = []
        for distance in (_CLEARANCE, 2.5 * _CLEARANCE, 4 * _CLEARANCE):
            for right, up in dict.fromkeys([*sides, *AROUND]):
                reach = distance * (0.75 if right and up else 1)
                box, on_phone = _beside(at_x, at_y, width, height, right, up, reach), _beside(*phone, right, up, reach)
                covered = sum(map(box.overlap, self._taken)) + width * height - box.overlap(self._plot)
                covered += 10 * sum(map(box.overlap, self._labels))  # Nothing reads worse than text on text.
                if reach > _CLEARANCE:
                    covered += width * height * self._leader_crosses(at_x, at_y, right, up, reach)
                if mind_phone:
                    covered += 2 * height * max(-on_phone.left, on_phone.right - _PHONE_WIDTH, 0)
                covered += 3 * sum(map(on_phone.overlap, self._labels_on_phone))
                options.append((round(covered) + distance, len(options), box, on_phone, right, up, reach))
        *_, box, on_phone, right, up, reach = min(options)
        self._taken.append(box)
        self._labels.append(box)
        self._labels_on_phone.append(on_phone)
        place: dict[str, object] = {"showarrow": False, "xshift": right * reach, "yshift": up * reach}
        if reach > _CLEARANCE:
            place = {
                "ax": right * reach,
                "ay": -up * reach,
                "arrowcolor": style.NEUTRAL,
                "arrowwidth": 1,
                "standoff": 8,
            }
        side = ("right", "center", "left")[right + 1]
        anchors = {"xanchor": side, "align": side, "yanchor": ("top", "middle", "bottom")[up + 1]}
        self.annotations.append({"x": x, "y": y, "text": text, "borderpad": 0, **anchors, **place})

    def _leader_crosses(self, x: float, y: float, right: int, up: int, reach: float) -> bool:
        x0, x1 = sorted((x + right * _CLEARANCE, x + right * reach))
        y0, y1 = sorted((y + up * _CLEARANCE, y + up * reach))
        return any(map(_Box(x0 - 1, y0 - 1, x1 + 1, y1 + 1).overlap, self._labels))


def _beside(x: float, y: float, width: float, height: float, right: int, up: int, reach: float) -> _Box:
    left, bottom = x + right * reach + (right - 1) * width / 2, y + up * reach + (up - 1) * height / 2
    return _Box(left, bottom, left + width, bottom + height)
