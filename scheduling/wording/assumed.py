"""The terms that nobody has given or confirmed."""

from typing import NamedTuple

from scheduling.common.fields import fields_of, tables_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import assumed_time_value
from scheduling.wording import deal
from scheduling.wording.differences import term_texts


class AssumedTerm(NamedTuple):
    path: str
    title: str
    text: str


def assumed_terms(case: InterstageCase, *, with_money: bool = True) -> list[AssumedTerm]:
    """`with_money` is for a result that rests on the worth of time. That is also assumed where the case has none."""
    texts = term_texts(case)
    texts["Worth of time"] = deal.rate(case, assumed_time_value(case) if case.time_value is None else case.time_value)
    paths = set(case.assumed) - {"time_value"}
    if with_money and (case.time_value is None or "time_value" in case.assumed):
        paths.add("time_value")
    declared = [(it.path, it.title) for it in fields_of(InterstageCase)]
    declared += [(it.path, it.title) for it in tables_of(InterstageCase)]
    return [AssumedTerm(path, title, texts[title]) for path, title in declared if path in paths and title in texts]
