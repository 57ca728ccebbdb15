"""Numbers and durations as people write them. A wrong one raises `ValueError` with what was expected."""

import re
import unicodedata
from fractions import Fraction
from typing import Literal

from scheduling.common.clock import seconds_in
from scheduling.common.numbers import Number, exact

DecimalMark = Literal["point", "comma"]

_GROUPING_SIGN = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(\{0}\d{{2,3}})*\{0}\d{{3}}(\{1}\d*)?"
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?", re.ASCII)
_WITH_UNIT = re.compile(r"([+-]?[\d.,' ]*\d) ?([^\W\d_]+)[.,]? ?(?:and )?")
_DAYS_AND_CLOCK = re.compile(r"(\d{1,6})(?: ?(?:days?|d|tage?),? ?\+?| |[.:](?=\d+:\d+:))(\d\d?:\d\d(?::[\d.,]+)?)")
_ISO_DURATION = re.compile(
    r"p(?=t?\d)(?:{0}w)?(?:{0}d)?(?:t(?=\d)(?:{0}h)?(?:{0}m)?(?:{0}s)?)?".format(r"(\d{1,12}(?:[.,]\d{1,9})?)")
)
_ISO_SECONDS = (604_800, 86_400, 3_600, 60, 1)


class UnsettledError(Exception):
    """The text can be read in two ways, and no choice was given."""


def tidy(text: str) -> str:
    """Plain digits, spaces and minus signs, in lower case."""
    if not text.isascii():
        kept = "".join(character for character in text if unicodedata.category(character) != "Cf")
        # Folding 1½ or 10² would run the digits together.
        text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in kept)
    return " ".join(text.replace("\N{MINUS SIGN}", "-").lower().split())


def decimal_mark_of(text: str) -> DecimalMark | None:
    """The decimal mark that a number gives away, if it does."""
    digits = re.sub(r"^[^\d.,+-]+|[^\d]+$", "", text)
    marks = re.findall(r"[.,]", digits)
    if not marks or not re.fullmatch(r"[+-]?[\d.,' \u2019]+(e[+-]?\d+)?", digits) or _EITHER_WAY.fullmatch(digits):
        return None
    last_is_decimal = marks.count(marks[-1]) == 1
    if not last_is_decimal and not re.search(r"[.,]\d{3}$", digits):
        return None
    return "point" if (marks[-1] == ".") == last_is_decimal else "comma"


def parse_number(text: str, mark: DecimalMark | None) -> Number:
    """
    >>> parse_number("1.234,5", None), parse_number("1,234", "point"), parse_number("1 234", None)
    (Fraction(2469, 2), 1234, 1234)
    """
    if mark is None and _EITHER_WAY.fullmatch(text):
        raise UnsettledError
    decimal, grouping = ",." if (mark or decimal_mark_of(text)) == "comma" else ".,"
    text = _GROUPING_SIGN.sub("", text)
    if grouping in text:
        if not re.fullmatch(_GROUPED.format(grouping, decimal), text):
            raise ValueError(f"expected a number with a decimal {mark}" if mark else "expected a number")
        text = text.replace(grouping, "")
    return exact(text.replace(decimal, "."))


def parse_seconds(text: str, mark: DecimalMark | None, colon: Literal["h:mm", "m:ss"] | None) -> Number | None:
    """The seconds of a duration as people or programs write it; `None` for any other text.

    >>> [int(parse_seconds(text, None, "h:mm")) // 60 for text in ("1:30", "1h 30m", "0 days 01:30:00", "pt1h30m")]
    [90, 90, 90, 90]
    """
    if iso := _ISO_DURATION.fullmatch(text):
        return sum(
            exact(part.replace(",", ".")) * it for part, it in zip(iso.groups(), _ISO_SECONDS, strict=True) if part
        )
    if days := _DAYS_AND_CLOCK.fullmatch(text):
        rest = _clock_seconds(days[2], "h:mm")
        return None if rest is None else int(days[1]) * 86_400 + rest
    if (clock := re.fullmatch(r"(\d+:[\d:.,]+) ?([^\W\d]+)\.?", text)) and seconds_in(clock[2]) in (60, 3_600):
        return _clock_seconds(clock[1], "m:ss" if seconds_in(clock[2]) == 60 else "h:mm")
    if (seconds := _clock_seconds(re.sub(r"^(\d+) ?h ?(\d\d)$", r"\1:\2:00", text), colon)) is not None:
        return seconds
    total: Number = 0
    position = 0
    while position < len(text):
        part = _WITH_UNIT.match(text, position)
        # On its own, "90 m" is as likely a length.
        seconds = part and (60 if part[2] == "m" and position else seconds_in(part[2]))
        if not part or not seconds:
            return None
        total, position = total + parse_number(part[1], mark) * seconds, part.end()
    return total if text else None


def _clock_seconds(text: str, colon: Literal["h:mm", "m:ss"] | None) -> Number | None:
    if not (clock := _CLOCK.fullmatch(text)):
        return None
    minutes = 60 * int(clock[1]) + int(clock[2])
    if clock[3]:
        return 60 * minutes + Fraction(clock[3].replace(",", "."))
    if colon is None:
        raise UnsettledError
    return minutes * (60 if colon == "h:mm" else 1)


def is_spelt_time(text: str) -> bool:
    """Whether this is a duration or a moment that starts with a letter, such as PT2H or Mon 15:00."""
    return bool(
        _ISO_DURATION.fullmatch(text) or re.fullmatch(r"[^\W\d]{2,10}\.?,? .*\d([:/.h,] ?\d.*| ?([ap]m|uhr))", text)
    )
