"""Users' text on a page and in the names of downloads."""

import re
from collections.abc import Sequence

from scheduling.common.errors import Problem

# Only what Markdown could act on is escaped, since Streamlit gives a label to screen readers as it is written.
_MARKUP = re.compile(
    r"""[\\*`~$|\[\]{]
    | (?<![^\W_])_ | _(?![^\W_])  # Inside a word it is no emphasis.
    | <(?!\s) | (?<!\s)> | &(?=\#?\w+;)
    | ^[-+=>#:] | (?<=\s)\#(?=\#*$)  # These open a block, or close a heading.
    """,
    re.VERBOSE,
)
_LIST_NUMBER = re.compile(r"^\d+(?=[.)](\s|$))")
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:h|min|s|days?|weeks?|hours?|minutes?|kg|km|[A-Z]{3})\b)")
_NO_BREAK_SPACE = "\u00a0"
# Streamlit finds links, :emoji: codes, icons and arrows after it has read the escapes; a word joiner hides them.
_FOUND_AFTER_ESCAPES = re.compile(
    r"(?<=:)(?=[\w/+-]*[A-Za-z_/+-]|\d+:)|(?<=www)(?=\.)|(?<=@)|(?<=[-<>~])(?=[->=])", re.I
)


def file_stem(case_name: str, topic: str = "") -> str:
    """A file name that every system takes.

    >>> file_stem("Frames: <week 12>", "3pl-dominates"), file_stem("?")
    ('frames_week_12_3pl-dominates', 'case')
    """
    stem = "_".join(re.findall(r"\w+", case_name.lower()))[:60] or "case"
    return f"{stem}_{topic}" if topic else stem


def listed(heading: str, problems: Sequence[Problem], most: int = 8) -> str:
    """The first few problems as Markdown."""
    lines = [plain(str(problem)) for problem in problems[:most]]
    if len(problems) > len(lines):
        lines.append(f"and {len(problems) - len(lines):,} more")
    return f"**{heading}**\n" + "".join(f"\n- {line}" for line in lines)


def plain(text: str) -> str:
    r"""Markdown that shows `text` as it is, on one line, with no break between a number and its unit.

    >>> print(plain("**$5** (net)"))
    \*\*\$5\*\* (net)
    """
    escaped = _MARKUP.sub(r"\\\g<0>", _FOUND_AFTER_ESCAPES.sub("\u2060", " ".join(text.split())))
    return unbroken(_LIST_NUMBER.sub(r"\g<0>\\", escaped))


def unbroken(text: str) -> str:
    return _BEFORE_A_UNIT.sub(_NO_BREAK_SPACE, text)


def plain_label(text: str) -> str:
    """Like `plain`, for a label that is joined to nothing else. A formula takes two dollar signs, so one is safe.

    >>> plain_label("Trip price ($)")
    'Trip price ($)'
    """
    return plain(text).replace("\\$", "$") if text.count("$") == 1 else plain(text)
