"""Marking the terms that nobody has given, so that they do not pass for the user's own."""

from collections.abc import Iterable

from scheduling.common.fields import fields_of, tables_of, value_at
from scheduling.interstage.case import InterstageCase

# What a result rests on. Names and units are only labels.
_PARTS = ("start", "working_hours", "time_value", "responsiveness", "regular", "express")
_PATHS = (*(it.path for it in fields_of(InterstageCase)), *(it.path for it in tables_of(InterstageCase)))
TERMS = tuple(it for it in _PATHS if it.partition(".")[0] in _PARTS)


def not_given(case: InterstageCase, made_up: InterstageCase | None) -> set[str]:
    """The terms that are marked already, and those that are still as in the made-up case that it began as."""
    unchanged = (it for it in TERMS if made_up and value_at(case, it) == value_at(made_up, it))
    return {*case.assumed, *unchanged}


def with_assumed(case: InterstageCase, paths: Iterable[str]) -> InterstageCase:
    """The case with these marks too. What it lacks, such as a kind of vehicle or a start, takes none."""

    def is_there(path: str) -> bool:
        return path == "responsiveness" or value_at(case, path.partition(".")[0]) is not None

    return case.replace(assumed=(*case.assumed, *filter(is_there, paths)))


def terms_of(part: str) -> list[str]:
    return [it for it in TERMS if it.partition(".")[0] == part]
