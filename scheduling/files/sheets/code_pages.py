"""Text that is not Unicode. A code page is recognised by whether the words that it gives could be a language's."""

import re
import unicodedata

from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Question

_WESTERN = "cp1252"
_NAMES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
# The accented letters of the languages that each Latin code page serves.
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöéæøü"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıöşüâî\N{COMBINING DOT ABOVE}",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_SIGNS = set("\N{NO-BREAK SPACE}\N{EN DASH}\N{MULTIPLICATION SIGN}\u2018\u2019—“”„…«»€£¥§°µº№®™·、。・")
_SAMPLE_BYTES = 50_000


def decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InvalidInputError.at("encoding", f"found {quote(encoding)}, expected a name such as cp1252") from None
    except ValueError:
        raise InvalidInputError.at("", f"the text is not in the encoding {quote(encoding)}") from None


def decode_legacy(content: bytes) -> tuple[str, str]:
    """The text, and a note that says which code page was taken. It asks when several are likely."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    sample = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE_BYTES else sample
    readings: dict[str, str] = {}
    for encoding in _NAMES:
        try:
            content.decode(encoding)
            text = sample.decode(encoding)
        except UnicodeDecodeError:
            continue
        if text not in readings.values():
            readings[encoding] = text
    if not readings:
        raise InvalidInputError.at("", "this is not text in any known encoding; save the file as UTF-8")
    likeliest = _likeliest(sample, readings)
    if likeliest is None:
        answers = {encoding: f"{_NAMES[encoding]}: {_example(text)}" for encoding, text in readings.items()}
        raise AmbiguousInputError(
            "", Question("encoding", "The file does not say how its letters are stored.", answers)
        )
    note = f"The file is not UTF-8. It was read as {_NAMES[likeliest]}, giving {_example(readings[likeliest])}."
    return content.decode(likeliest), note


def _likeliest(sample: bytes, readings: dict[str, str]) -> str | None:
    likely = [encoding for encoding, text in readings.items() if _is_a_language(text, _ALPHABETS.get(encoding))]
    latin = [encoding for encoding in likely if encoding in _ALPHABETS]
    if _WESTERN in latin or len(latin) == 1:
        return latin[0]
    if not latin and _is_a_language(readings.get(_WESTERN, "\x80"), ("".join(_ALPHABETS[_WESTERN]),)):
        return _WESTERN  # Names from several western countries.
    if len(likely) > 1:
        from charset_normalizer import from_bytes

        ranked = sorted(from_bytes(sample, cp_isolation=likely), key=lambda match: -match.coherence)
        lead = ranked[0].coherence - max((match.coherence for match in ranked[1:]), default=0) if ranked else 0
        return ranked[0].encoding if lead >= 0.2 and ranked[0].encoding in likely else None
    return likely[0] if likely else None


def _is_a_language(text: str, alphabets: tuple[str, ...] | None) -> bool:
    unusual = {character for character in text if not character.isascii()} - _SIGNS
    if not all(map(str.isalpha, unusual)):
        return False
    words = [word for word in re.findall(r"[^\W\d_]+", text) if unusual.intersection(word)]
    if any(re.search(r"[a-z]", word) is None and word[0].islower() and word[-1].isupper() for word in words):
        return False
    if alphabets is None:  # Other scripts do not share a word with Latin letters.
        is_narrow = any(unicodedata.name(letter, "").startswith("HALFWIDTH") for letter in unusual)
        return bool(words) and not is_narrow and not any(re.search("[a-z]", word) for word in words)
    letters = set("".join(unusual).lower()) - {"i"}
    is_all_accents = any(len(word) > 2 and unusual.issuperset(word) for word in words)
    return not is_all_accents and any(letters.issubset(alphabet) for alphabet in alphabets)


def _example(text: str) -> str:
    words = [word for word in re.split(r"[\s,;\"]+", text) if not word.isascii()]
    return quote(" ".join(dict.fromkeys(words[:3])))
