"""Text with commas, semicolons, tabs, bars or spaces between its cells."""

import csv
import io
import re
from collections import Counter

from scheduling.common.errors import InvalidInputError
from scheduling.common.weekdays import WEEKDAYS_PATTERN

SPACES = " "
_DELIMITERS = "\t;|,"  # On a tie the comma loses: it is the one that also stands inside numbers.
_SAMPLE_CHARACTERS = 50_000
_END = "end"
_DECLARED = re.compile(r'"?sep=(.)"?[^\S\n]*[,;]*(\r\n|\r|\n)', re.IGNORECASE)
_SPACE_IN_A_MOMENT = re.compile(
    rf"\d[/.-]\d+[/.-]\d+ \d|\d ?[ap]m\b|\d [a-z]{{3,9}}\.? \d{{4}}"
    rf"|^(?:20\d{{6}}|{WEEKDAYS_PATTERN},?) \d[\d:./-]*\s*$|^[\d:]+ {WEEKDAYS_PATTERN}\s*$",
    re.IGNORECASE | re.MULTILINE,
)
_AS_FORMULA = re.compile(r'="(.*)"|\'([=+\-@].*)', re.DOTALL)


def split_text(text: str) -> tuple[list[list[str]], str]:
    """The rows, numbered as an editor or a spreadsheet shows them, and the delimiter."""
    text = text.rstrip("\x1a")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = _delimiter(text[:_SAMPLE_CHARACTERS])
    if delimiter == SPACES:
        text, split_at = _aligned_to_tabs(text), "\t"
    else:
        split_at = delimiter or "\t"
    # A quotation mark that is never closed swallows all later rows, and with them this added last one.
    try:
        rows = _rows(f"{text}\n{_END}", split_at)
    except (csv.Error, ValueError) as error:
        raise InvalidInputError.at(
            "", f"cannot be read as a table ({error}); is a quotation mark not closed?"
        ) from None
    if rows.pop() != [_END]:
        raise InvalidInputError.at(f"row {len(rows) + 1}", "a quotation mark is not closed")
    return [[_unguarded(cell.strip()) for cell in row] for row in rows], delimiter


def _rows(text: str, delimiter: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True))


def _delimiter(sample: str) -> str:
    """The one that gives the most rows of one width. Empty for a single column."""
    lines = [line.strip() for line in sample.splitlines() if line.strip()]
    if (
        len(lines) > 1
        and not re.search(r"[\d,;|\t]", lines[0])
        and all(re.fullmatch(r"[\d.]+(,\d+)?", x) for x in lines[1:])
    ):
        return ""
    scores = {delimiter: _even_rows(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    by_spaces = 0 if _SPACE_IN_A_MOMENT.search(sample) else _even_rows(_aligned_to_tabs(sample), "\t")
    if 2 * by_spaces > len(lines) and (2 * scores[best] <= len(lines) or (best == "," and _is_spaced(lines))):
        return SPACES
    return best if 2 * scores[best] >= min(len(lines), 4) else ""


def _is_spaced(lines: list[str]) -> bool:
    """Whether all commas are inside numbers, and the header has none."""
    return "," not in lines[0] and not any(re.search(r"(?<!\d),|,(?!\d)|\d,\d+,\d", line) for line in lines)


def _even_rows(sample: str, delimiter: str) -> int:
    try:
        widths = Counter(len(row) for row in _rows(sample, delimiter) if len(row) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)


def _aligned_to_tabs(text: str) -> str:
    """Columns lined up with spaces. A line with wide gaps keeps its single spaces, if that gives the usual width."""
    lines = [line.strip() for line in text.splitlines()]
    widths = Counter(len(line.split()) for line in lines if line)
    usual = max(widths, key=widths.__getitem__, default=0)
    wide = [re.split(r"\s{2,}", line) for line in lines]
    all_wide = len({len(cells) for cells in wide if cells != [""]}) == 1 and max(map(len, wide)) > 1
    rows = (cells if all_wide or len(cells) == usual else line.split() for line, cells in zip(lines, wide, strict=True))
    return "\n".join("\t".join(cells) for cells in rows)


def _unguarded(cell: str) -> str:
    """Exports write ="007" or '=1+1 to keep a spreadsheet from computing with text."""
    guarded = _AS_FORMULA.fullmatch(cell)
    return cell if guarded is None else guarded[1] or guarded[2] or ""
