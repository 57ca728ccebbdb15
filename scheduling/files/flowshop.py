"""Public flow-shop benchmark files, known by their content.

An instance is its numbers of orders and machines, then its times: a row for each machine (Taillard), a row for each
order, or a row of "machine time" pairs for each order (OR-Library). Captions and prose may stand in between.
"""

import re
from dataclasses import dataclass

from scheduling.common.errors import InvalidInputError
from scheduling.files.tables.choices import AmbiguousInputError, Choices, Question

_WHOLE_NUMBERS = re.compile(r"\s*\d{1,18}(\s+\d{1,18})*\s*", re.ASCII)
_NAME = re.compile(r"\s*instance\s+(\S+)\s*", re.IGNORECASE)
_TAILLARD_CAPTION = re.compile(r"number of jobs.*number of machines", re.IGNORECASE)


@dataclass(frozen=True)
class FlowShop:
    """`times[order][machine]`."""

    name: str
    times: list[list[int]]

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
        times = _times(rows, bool(_TAILLARD_CAPTION.search(label)), choices, is_labelled=bool(label))
        if times is None and not label:
            return []
        if times is None:
            cause = "the flow-shop times that follow do not match the numbers of orders and machines given here"
            raise InvalidInputError.at(f"line {number}", cause)
        named = _NAME.fullmatch(label)
        shops.append(FlowShop(named[1] if named else str(len(shops) + 1), times))
    return shops


def _times(rows: list[list[int]], is_taillard: bool, choices: Choices, is_labelled: bool) -> list[list[int]] | None:
    on_two_lines = len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1
    sizes, body = (rows[0] + rows[1], rows[2:]) if on_two_lines else (rows[0], rows[1:])
    if len(sizes) < 2 or sizes[1] < 2 or not body or len({len(row) for row in body}) > 1:
        return None
    (orders, machines), shape = sizes[:2], (len(body), len(body[0]))
    if not is_labelled and not on_two_lines and len(sizes) == shape[1]:
        return None  # A plain table of numbers.
    if shape == (orders, 2 * machines) and all(row[::2] == body[0][::2] for row in body):
        return (
            [row[1::2] for row in body]
            if body[0][::2] in (list(range(machines)), list(range(1, machines + 1)))
            else None
        )
    by_machine = shape == (machines, orders)
    if by_machine and orders == machines and not is_taillard:
        if choices.rows is None:
            answers = {"orders": "A row for each order", "machines": "A row for each machine"}
            raise AmbiguousInputError("", Question("rows", "The file has as many orders as machines.", answers))
        by_machine = choices.rows == "machines"
    if by_machine:
        return [list(column) for column in zip(*body, strict=True)]
    return body if shape == (orders, machines) else None
