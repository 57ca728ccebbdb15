"""The fields of the outbound models' JSON answers."""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from scheduling.common.case import Case
from scheduling.common.numbers import to_json
from scheduling.files.results.family import Answer
from scheduling.outbound.model import Result


def answer_fields(case: Case, result: Result[Any], deal: None) -> Answer:
    fields = {**result.plan.figures, "plan": asdict(result.plan)} if result.plan else {}
    if result.bound is not None:
        fields["bound"] = result.bound
    return {key: _plain(value) for key, value in fields.items()}


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    return to_json(value) if isinstance(value, Fraction) else value
