"""What words say about the numbers near them: "min", "pcs/h", "minutes per piece", "(mm:ss)"."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from scheduling.common.clock import UNIT_SPELLINGS, canonical_unit

BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
PIECE = "piece"

_UNIT = "|".join(sorted(UNIT_SPELLINGS, key=len, reverse=True))
PIECES = "pieces?|pcs?|pce|units?|items?|parts?|ea|each|stk|stck|stuck|st|teile?|pzas?|pz|piezas?|uds?|unidad|unite"
_WHOLE_ORDER = re.compile(r"orders?|jobs?|auftrag|commande|pedido|trips?|op|operation|step|stage|machine|plant|way")
_PER = r"(?: ?/ ?| (?:per|pro|par|por|je|an?|for each|for every) )"
_TIME_PER_PIECE = re.compile(
    rf"(?:\b(?P<unit>{_UNIT})\.?)?{_PER}(?P<count>[1-9]\d{{0,5}})? ?(?P<what>[^\W\d]+|(?<=\d))\b"
)
_RATE = re.compile(rf"(?:\b(?P<what>[^\W\d]+)\.?)?{_PER}(?P<count>[1-9]\d{{0,2}})? ?(?P<unit>{_UNIT}|shift|schicht)\b")
_SHORT_RATE = re.compile(r"\b[pu]p([hm])\b")
_PIECE_WORDS = re.compile(r"\b(?:cycle|takt(?:zeit)?|zykluszeit|stuckzeit|each|(?:unit|piece) time)\b")
_RATE_WORDS = re.compile(r"\b(?:rate|speed|throughput|output|leistung|cadence)\b")
_PATTERN = re.compile(r"\[?\b(?:(?P<hours>hh?)\]?:mm?(?::ss)?|(?:mm?|min)\]?:(?:ss?|sec)|(?P<digits>hhmm))\b")
_IN_UNITS = re.compile(rf"(?:\b(?:in|en|em|unit|units|einheit|unite|unidad|times?|zeiten?)\b[ :=]+)({_UNIT})\b(?! ?\d)")
_ABOUT_TIMES = re.compile(
    r"\b(?:all|are|times?|durations?|processing|production|machine|work|run|planned|standard|std|total|zeiten?|dauer)\b"
)
# On their own, these are more often a heading such as "Week" or "Second", or a letter.
_TOO_SHORT = re.compile(r"[sdw]|day|week|wk|second|tag|woche|jour|semaine|dia|semana")


@dataclass(frozen=True)
class Measure:
    """Numbers in `unit`. With `per`, each is the time for `count` of that thing, or if it `is_rate` the things made in
    `count` units.

    `pattern` is how the digits of 1:30 or 0130 are meant.
    """

    unit: str = ""
    per: str = ""
    count: int = 1
    is_rate: bool = False
    pattern: Literal["", "h:mm", "m:ss", "hhmm"] = ""

    def __bool__(self) -> bool:
        return bool(self.unit or self.per or self.pattern)

    def over(self, wider: "Measure") -> "Measure":
        """This, with what it leaves open taken from what is said of more cells."""
        pieces = self if self.per else wider
        return replace(pieces, unit=self.unit or wider.unit, pattern=self.pattern or wider.pattern)


def plain_text(text: str) -> str:
    """In lower case, without accents, and with spaces in place of underscores and camel case."""
    spaced = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text[:300])).casefold()
    return " ".join("".join(character for character in spaced if not unicodedata.combining(character)).split())


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain_text(text))


def bracketed(title: str) -> str:
    return " ".join(BRACKETS.findall(title)).strip()


@lru_cache(maxsize=2_048)
def split_title(title: str) -> tuple[str, Measure]:
    """A column's title without its words on pieces and patterns, and all that it says of the numbers.

    >>> split_title("M1 min per piece")
    ('m1', Measure(unit='min', per='piece', count=1, is_rate=False, pattern=''))
    >>> split_title("M1 (kg/h)")[1].is_rate, split_title("m1_hours")[1].unit
    (True, 'h')
    """
    rest, measure = _split(plain_text(title))
    if not measure.per and (words := _RATE_WORDS.search(rest) or _PIECE_WORDS.search(rest)):
        measure = replace(measure, per=PIECE, is_rate=words.re is _RATE_WORDS)
    rest = _RATE_WORDS.sub(" ", _PIECE_WORDS.sub(" ", rest)) if measure.per else rest
    outside = words_of(BRACKETS.sub(" ", rest))
    # "Due day" and "Delivery week" hold days and weeks of the calendar.
    last = [word for word in outside[-1:] if len(outside) > 1 or not _TOO_SHORT.fullmatch(word)]
    unit = next(filter(None, map(canonical_unit, words_of(bracketed(rest)) + last)), "")
    if not unit and len(outside) > 1 and len(outside[0]) > 4:
        unit = canonical_unit(outside[0]) or ""
        rest = rest.replace(outside[0], "", 1) if unit else rest
    return " ".join(rest.split()), replace(measure, unit=measure.unit or unit)


@lru_cache(maxsize=2_048)
def only_measure(text: str) -> Measure:
    """What a text says that is nothing but a unit, such as "(min)" or "pcs/h". Any other says nothing."""
    rest, measure = _split(plain_text(text))
    words = [word for word in words_of(rest) if word != "in"]
    unit = canonical_unit(words[0]) if len(words) == 1 and not measure.unit else None
    return replace(measure, unit=measure.unit or unit or "") if unit or not words else Measure()


def caption_measure(text: str) -> tuple[Measure, bool]:
    """What a title or a footnote says of the times, and whether it surely does.

    >>> [caption_measure(text)[0].unit for text in ("Week 10 (all times in minutes)", "Week 10", "Plan for 5 days")]
    ['min', '', '']
    """
    plain = plain_text(text)
    rest, measure = _split(plain)
    if measure.per not in ("", PIECE) and not ("/" in text and only_measure(text)):  # Such as "Orders per week".
        return Measure(), True
    if measure.unit or measure.pattern:
        return measure, not re.search(rf"\d ?(?:{PIECES}|{_UNIT}){_PER}", plain)
    words = words_of(_ABOUT_TIMES.sub(" ", rest))
    alone = [" ".join(words)] * (not _TOO_SHORT.fullmatch(" ".join(words)))
    named = (*_IN_UNITS.findall(rest), *BRACKETS.findall(rest), *alone)
    if units := list(dict.fromkeys(filter(None, map(canonical_unit, named)))):
        return replace(measure, unit=units[0]), len(units) == 1
    mentioned = re.search(r"(?<![\d-])(?<!\d )\b(minutes|mins|minuten|minutos|seconds|sekunden|hours|stunden)\b", rest)
    unit = canonical_unit(mentioned[1]) if mentioned else None
    return replace(measure, unit=unit or ""), not unit


def _split(text: str) -> tuple[str, Measure]:
    if found := _PATTERN.search(text):
        rest, inner = _split(_without(found))
        return rest, replace(inner, pattern="hhmm" if found["digits"] else "h:mm" if found["hours"] else "m:ss")
    if found := _SHORT_RATE.search(text):
        return _without(found), Measure("h" if found[1] == "h" else "min", PIECE, is_rate=True)
    if (found := _RATE.search(text)) and not canonical_unit(found["what"] or ""):
        unit = canonical_unit(found["unit"]) or "shifts"
        return _without(found), Measure(unit, _thing(found["what"]), int(found["count"] or 1), is_rate=True)
    if (found := _TIME_PER_PIECE.search(text)) and not canonical_unit(found["what"]):
        unit, per = canonical_unit(found["unit"] or "") or "", _thing(found["what"])
        if _WHOLE_ORDER.fullmatch(per):
            return _without(found), Measure(unit)
        if unit or (per == PIECE and found["what"]):  # "Job/Ref" is no time for each ref.
            return _without(found), Measure(unit, per, int(found["count"] or 1))
    return text, Measure()


def _without(found: re.Match[str]) -> str:
    return f"{found.string[: found.start()]} {found.string[found.end() :]}"


def _thing(word: str | None) -> str:
    return PIECE if not word or re.fullmatch(PIECES, word) else word
