"""The terms that nobody has given or confirmed."""

from collections.abc import Sequence
from typing import NamedTuple

from scheduling.common.fields import fields_of, tables_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import time_value_of
from scheduling.wording import deal, units
from scheduling.wording.differences import differences, term_texts
from scheduling.wording.names import joined

# The ones that move a result most come first.
_FIRST = ("time_value", "regular.cost", "express.cost", "regular.departures", "responsiveness")
_MOST_NAMED = 2
_LONGEST_VALUE = 28


class AssumedTerm(NamedTuple):
    path: str
    title: str
    text: str


def assumed_terms(case: InterstageCase, *, with_money: bool = True) -> list[AssumedTerm]:
    """`with_money` is for a result that rests on the worth of time. That is also assumed where the case has none."""
    texts = term_texts(case)
    texts["Worth of time"] = deal.rate(case, time_value_of(case))
    paths = set(case.assumed) - {"time_value"}
    if with_money and (case.time_value is None or "time_value" in case.assumed):
        paths.add("time_value")
    declared = [(it.path, it.title) for it in fields_of(InterstageCase)]
    declared += [(it.path, it.title) for it in tables_of(InterstageCase)]
    declared.sort(key=lambda it: _FIRST.index(it[0]) if it[0] in _FIRST else len(_FIRST))
    return [AssumedTerm(path, title, texts[title]) for path, title in declared if path in paths and title in texts]


def mark(terms: Sequence[AssumedTerm]) -> str:
    """One line to stand beside a result."""
    if not terms:
        return "You have given or confirmed every value behind this result."
    named = [f"the {_inside(it.title)}" + f" ({it.text})" * (len(it.text) <= _LONGEST_VALUE) for it in terms]
    del named[_MOST_NAMED:]
    named += [f"{len(terms) - len(named):,} more"] * (len(terms) > len(named))
    return f"This result rests on {joined(named)}."


def after_upload(inherited: InterstageCase, suited: InterstageCase, *, with_timetable: bool) -> str:
    """On the terms that new orders came to, before and after they were made to suit. Empty if the user gave them."""
    terms = [it for it in assumed_terms(suited, with_money="time_value" in suited.assumed) if it.path != "start"]
    terms = [it for it in terms if with_timetable or it.path != "regular.departures"]
    if not terms:
        return ""
    changed = differences([inherited, suited])
    fitted = joined([_inside(it.title) for it in terms if it.title in changed])
    are = "are" if terms[1:] else "is"
    text = f"{units.count(len(terms), 'term')} {are} not yours, and {are} marked as assumed until you give or confirm"
    return f"{text} {'them' if terms[1:] else 'it'}." + f" Changed to suit these orders: {fitted}." * bool(fitted)


def _inside(title: str) -> str:
    return title[0].lower() + title[1:]
