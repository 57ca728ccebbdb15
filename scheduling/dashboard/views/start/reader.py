"""Reads an upload for the guided start, which expects orders and asks as little as it can."""

import re
from collections.abc import Callable
from dataclasses import replace

from scheduling.common.clock import canonical_unit
from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.editor.models.interstage.reader import InterstageReader
from scheduling.dashboard.editor.uploads.reading import GivenAnswer, Reading, UploadRequest
from scheduling.files.cases.form import form_of
from scheduling.files.choices import NO_COLUMN, AmbiguousInputError, Assumption, Question
from scheduling.interstage.case import InterstageCase

_Request = UploadRequest[InterstageCase]

_UNIT = Question(
    "unit", "The file names no unit. What do its times count?", {"min": "Minutes", "h": "Hours", "days": "Days"}
)


class GuidedReader(InterstageReader):
    """The next step goes through all the terms, so its report leaves them out."""

    def read(self, request: _Request) -> Reading[InterstageCase]:
        """A column that was guessed is shown as an answer, which the user may change."""
        try:
            return super().read(request)
        except AmbiguousInputError as error:
            question = error.question
            if (guess := _guess(question, request)) is None or any(it.fits(question) for it in request.answers):
                raise
        reading = self.read(replace(request, answers=(*request.answers, GivenAnswer(question, guess))))
        return _offering(reading, Assumption(question, guess)) if question.column else reading

    def orders(self, request: _Request) -> Reading[InterstageCase]:
        """Plain numbers count the unit of the case, which a newcomer has never seen."""
        reading, unit = super().orders(request), canonical_unit(request.case.time_unit)
        if unit in _UNIT.answers and not request.choices.unit and _names_no_unit(request):
            return _offering(reading, Assumption(_UNIT, str(unit)))
        return reading

    def about_terms(self, caution: str) -> tuple[str, ...]:
        return ()

    def doubts(self, before: InterstageCase, case: InterstageCase) -> dict[str, Callable[[], None]]:
        return {} if {"regular.capacity", "express.capacity"} & set(case.assumed) else super().doubts(before, case)


def _offering(reading: Reading[InterstageCase], assumption: Assumption) -> Reading[InterstageCase]:
    first, *others = reading.understood
    return replace(reading, understood=(replace(first, assumptions=(assumption, *first.assumptions)), *others))


def _names_no_unit(request: _Request) -> bool:
    blank = request.case.model_copy(update={"time_unit": "", "start": None})
    choices = replace(request.choices, columns={**request.choices.columns, "due": NO_COLUMN, "size": NO_COLUMN})
    try:
        return not form_of(blank.model).read_orders(blank, request.source.content, choices).calendar.unit
    except InvalidInputError:
        return False


def _guess(question: Question, request: _Request) -> str | None:
    """Where just two titles name a unit of time, they are the plants', from left to right."""
    if question.option == "kind":
        return None if "both" in question.answers else "orders"
    if question.column not in ("m1", "m2"):
        return None
    timed = [title for title in question.answers if any(map(canonical_unit, re.findall(r"[^\W\d]+", title)[1:]))]
    wanted = 2 if question.column == "m1" and "m2" not in request.choices.columns else 1
    return timed[0] if len(timed) == wanted else None
