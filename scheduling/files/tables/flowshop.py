"""Public flow-shop benchmark files, known by their content.

An instance is its numbers of orders and machines, then its times: a row for each machine (Taillard), a row for each
order, or a row of "machine time" pairs for each order (OR-Library). Captions and prose may stand in between.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.common.errors import InvalidInputError
from scheduling.files.choices import AmbiguousInputError, Assumption, Choices, Question

_WHOLE_NUMBERS = re.compile(r"\s*\d{1,18}(\s+\d{1,18})*\s*", re.ASCII)
_NAME = re.compile(r"\s*instance\s+(\S+)\s*", re.IGNORECASE)
_TAILLARD_CAPTION = re.compile(r"number of jobs.*number of machines", re.IGNORECASE)


@dataclass(frozen=True)
class FlowShop:
    """`times[order][machine]`."""

    name: str
    times: list[list[int]]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def machines(self) -> int:
        return len(self.times[0])


def parse_flow_shops(text: str, choices: Choices) -> list[FlowShop]:
    """Every instance in a text; none if it is another kind of file."""
    blocks: list[tuple[int, str, list[list[int]]]] = []  # The first line's number, the name or caption, the rows.
    label = ""
    for number, line in enumerate(text.splitlines(), 1):
        if _WHOLE_NUMBERS.fullmatch(line):
            if label or not blocks:
                blocks.append((number, label, []))
            blocks[-1][2].append(list(map(int, line.split())))
            label = ""
        elif _NAME.fullmatch(line) or _TAILLARD_CAPTION.search(line[:200]):
            label = line.strip()
        elif not blocks and not label and line.strip() and "instance" not in text[:5_000].lower() and number == 1:
            return []  # A table's header.
    shops: list[FlowShop] = []
    for number, label, rows in blocks:
        body = _body(rows, is_labelled=bool(label))
        if body is None and not label:
            return []
        if body is None:
            cause = "the flow-shop times that follow do not match the numbers of orders and machines given here"
            raise InvalidInputError.at(f"line {number}", cause)
        named = _NAME.fullmatch(label)
        name = named[1] if named else str(len(shops) + 1)
        shops.append(_shop(name, body, choices, is_taillard=bool(_TAILLARD_CAPTION.search(label))))
    return shops


class _Body(NamedTuple):
    """The rows of times, and the count that stands first above them. Rows of pairs are always those of orders."""

    rows: list[list[int]]
    first_count: int
    has_pairs: bool = False


def _body(rows: list[list[int]], *, is_labelled: bool) -> _Body | None:
    """`None` if the rows do not fit the two counts, in either order."""
    on_two_lines = len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1
    sizes, body = (rows[0] + rows[1], rows[2:]) if on_two_lines else (rows[0], rows[1:])
    if len(sizes) < 2 or max(sizes[:2]) < 2 or not body or len({len(row) for row in body}) > 1:
        return None
    counts, height, width = sorted(sizes[:2]), len(body), len(body[0])
    if not is_labelled and not on_two_lines and len(sizes) == width:
        return None  # A plain table of numbers.
    numbered = (list(range(width // 2)), list(range(1, width // 2 + 1)))
    if (
        counts == sorted((height, width / 2))
        and body[0][::2] in numbered
        and all(it[::2] == body[0][::2] for it in body)
    ):
        return _Body([row[1::2] for row in body], sizes[0], has_pairs=True)
    return _Body(body, sizes[0]) if counts == sorted((height, width)) else None


def _shop(name: str, body: _Body, choices: Choices, *, is_taillard: bool) -> FlowShop:
    """Most files count their orders first."""
    height, width = len(body.rows), len(body.rows[0])
    if body.has_pairs:
        if choices.rows == "machines":
            raise InvalidInputError.at("rows", 'found "machines", but each row lists the machines of one order')
        return FlowShop(name, body.rows)
    answers = {"orders": f"A row for each of {height:,} orders", "machines": f"A row for each of {height:,} machines"}
    question = Question("rows", "The file does not say whether its rows are orders or machines.", answers)
    usual = "machines" if is_taillard or body.first_count != height else "orders"
    is_open = not is_taillard and (height == width or (usual == "machines" and height > width))
    if is_open and choices.rows is None:
        raise AmbiguousInputError("", question)
    rows = choices.rows or usual
    times = body.rows if rows == "orders" else [list(column) for column in zip(*body.rows, strict=True)]
    return FlowShop(name, times, () if is_taillard or is_open else (Assumption(question, rows),))
