"""Users' text on a page and in the names of downloads."""

import re
from collections.abc import Sequence

from scheduling.common.errors import Problem

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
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
    r"""Markdown that shows `text` as it is, on one line.

    >>> print(plain("**$5**"))
    \*\*\$5\*\*
    """
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_AFTER_ESCAPES.sub("\u2060", " ".join(text.split())))
