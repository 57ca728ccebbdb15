"""Results as JSON answers: what `interstage solve --json` prints. docs/reference/answers.md has the fields."""

from scheduling.common.case import Case
from scheduling.common.status import Status
from scheduling.files.results.family import Answer, files_of
from scheduling.interstage.deal.agreement import Deal
from scheduling.solving import AnyResult


def answer(case: Case, result: AnyResult, deal: Deal | None = None) -> Answer:
    """A result as plain data, ready for `json.dumps`."""
    fields = _heading(case.name, case.model, result.scenario, result.status, result.seconds)
    fields |= files_of(case).answer_fields(case, result, deal)
    if result.gap is not None:
        fields["gap"] = result.gap
    if result.reason:
        fields["reason"] = result.reason
    return fields


def invalid_answer(name: str, model: str | None, scenario: str, reason: str) -> Answer:
    """The answer for input that is not a case."""
    return _heading(name, model, scenario, Status.INVALID, 0.0) | {"reason": reason}


def _heading(name: str, model: str | None, scenario: str, status: Status, seconds: float) -> Answer:
    return {
        "name": name,
        "model": model,
        "scenario": str(scenario),
        "status": status.value,
        "seconds": round(seconds, 4),
    }
