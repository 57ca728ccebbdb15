"""The name of a plant, from the title of the column that holds its times."""

import re

from scheduling.common.clock import canonical_unit
from scheduling.common.fields import Field
from scheduling.files.spellings.measures import BRACKETS, PIECES, plain_text, words_of

_LONGEST = 40
_FOR_EACH = re.compile(r"\s(?:per|pro|par|por|je)\s.*", re.IGNORECASE)
_FILLER = re.compile(
    r"times?|durations?|cycle|takt|rate|speed|each|total|std|standard|planned|est|run|in|on|at|of|the|for|de|zeit|dauer"
    r"|temps|duree|tiempo|h+ ?m+( ?ss)?|mm ?ss|[pu]p[hm]"
)
_GENERIC = re.compile(
    r"[a-z]?|[a-z]j|mc|ws|op|no|nr|first|second|third|st|nd|one|two|ii|proc(ess(ing)?)?|work|line|col(umn)?|value|phase"
    r"|task|factory|site|unnamed|spalte|werk|stufe|schritt|etape|bearbeitungs(zeit)?"
)


def plant_in(title: str, field: Field) -> str:
    """The title without its words on time. Empty where it only counts the plants, as "Machine 1" does."""
    bare = _FOR_EACH.sub("", BRACKETS.sub(" ", title).replace("_", " "))
    words = re.sub(r"(?<=[a-z]{2})(?=(?:Time|Min|Hours|Hrs)\w*\b)", " ", bare).replace(" / ", " ").split()
    for end in (-1, 0):
        while words and _is_about_time(words[end]):
            words.pop(end)
    name = " ".join(words).strip(",:;-")
    generic = {word for synonym in field.synonyms for word in words_of(synonym)}
    parts = words_of(re.sub(r"\d", " ", name))
    if len(name) > _LONGEST or all(it in generic or _GENERIC.fullmatch(it) or _FILLER.fullmatch(it) for it in parts):
        return ""
    return name[0].upper() + name[1:]


def _is_about_time(word: str) -> bool:
    """The letters of "Hall D" and "Line S" are no units."""
    text = " ".join(words_of(word))
    if "/" in word:
        return any(canonical_unit(it) or re.fullmatch(PIECES, it) for it in plain_text(word).split("/"))
    return not text or bool(_FILLER.fullmatch(text) or (canonical_unit(text) and word not in ("D", "S", "W")))
