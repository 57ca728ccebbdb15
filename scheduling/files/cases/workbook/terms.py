"""What a terms sheet holds: the terms of a model's form, and a few about the workbook itself."""

from functools import cache

from scheduling.common.fields import Field, Kind
from scheduling.files.cases.form import form_of
from scheduling.files.tables.columns import header_key
from scheduling.models import MODELS

# Raised when a workbook holds something that an older release would misread or silently drop.
WORKBOOK_FORMAT = 4
# From this format on, a sparse column in a workbook is meant, and not a column of the user's own.
FORMAT_WITH_SPARSE_COLUMNS = 3
TERMS_SHEET = "Terms"

_LAST_SECTION = "Names"


def _about_the_workbook(path: str, title: str, kind: Kind, help: str) -> Field:
    return Field(title, kind, help, section="This workbook", path=path, key=path)


MODEL = _about_the_workbook("model", "Model", Kind.TEXT, "The kind of case. Leave it as it is.")
FORMAT = _about_the_workbook("format", "Format", Kind.NUMBER, "The layout of this workbook. Leave it as it is.")
CHECKSUM = _about_the_workbook(
    "checksum", "Checksum", Kind.TEXT, "Tells which sheets were edited. It needs no updating."
)
CLOCK_TIMES = _about_the_workbook(
    "clock_times", "Clock times", Kind.TEXT, "These stay on the clock if the start moves."
)
BOOKKEEPING = (MODEL, FORMAT, CHECKSUM, CLOCK_TIMES)


@cache
def sheet_terms(model: str) -> tuple[Field, ...]:
    """In the order of the sheet's rows."""
    terms = form_of(model).sheet_terms
    sections = sorted(dict.fromkeys(term.section for term in terms), key=lambda title: title == _LAST_SECTION)
    return (*sorted(terms, key=lambda term: sections.index(term.section)), *BOOKKEEPING)


@cache
def terms_by_key(model: str) -> dict[str, Field]:
    """A term's key in a case file is accepted as a label too."""
    return {header_key(label): term for term in sheet_terms(model) for label in (term.title, term.key, *term.synonyms)}


@cache
def terms_of_any_model() -> dict[str, Field]:
    return {key: term for model in MODELS for key, term in terms_by_key(model).items()}
