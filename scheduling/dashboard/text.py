"""Users' text on a page."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, :emoji: codes, icons and arrows after it has read the escapes; a word joiner hides them.
_FOUND_AFTER_ESCAPES = re.compile(
    r"(?<=:)(?=[\w/+-]*[A-Za-z_/+-]|\d+:)|(?<=www)(?=\.)|(?<=@)|(?<=[-<>~])(?=[->=])", re.I
)


def plain(text: str) -> str:
    r"""Markdown that shows `text` as it is, on one line.

    >>> print(plain("**$5**"))
    \*\*\$5\*\*
    """
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_AFTER_ESCAPES.sub("\u2060", " ".join(text.split())))
