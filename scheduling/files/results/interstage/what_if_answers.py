"""What `interstage what-if --json` and `interstage replay --json` print. See docs/reference/answers.md."""

import math
from collections.abc import Iterable

from scheduling.common.numbers import Number, to_json
from scheduling.files.results.answers import answer
from scheduling.files.results.family import Answer
from scheduling.files.results.interstage.answers import point_fields
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.replay import Replay
from scheduling.interstage.results import Coordination, Outcome
from scheduling.interstage.what_if.changes import Change
from scheduling.interstage.what_if.promise import PromiseCurve

_OF_A_RESULT = ("scenario", "status", "makespan", "cost", "gap", "reason")


def trial_answer(case: InterstageCase, results: Iterable[Outcome | Coordination], saving: Number | None) -> Answer:
    """The figures of some results, without their plans."""
    summaries = []
    for result in results:
        fields = answer(case, result)
        summary = {name: fields[name] for name in _OF_A_RESULT if name in fields}
        if isinstance(result, Coordination):
            summary["front"] = [point_fields(plan) for plan in result.front]
        summaries.append(summary)
    return {"results": summaries, "saving": _optional(saving)}


def curve_answer(curve: PromiseCurve) -> Answer:
    steps = [
        {"promise": to_json(step.promise), "makespan": to_json(step.makespan), "cost": to_json(step.cost)}
        for step in curve.steps
    ]
    return {"status": curve.status.value, "steps": steps} | ({"reason": curve.reason} if curve.reason else {})


def change_answer(change: Change) -> Answer:
    return {
        "term": change.term,
        "value": to_json(change.value),
        "saving": _optional(change.saving),
        "saving_without_deal": _optional(change.saving_without_deal),
        "proven": change.is_proven,
    }


def replay_answer(replay: Replay) -> Answer:
    def spread(median: float, high: float) -> Answer:
        return {name: None if math.isinf(it) else it for name, it in (("p50", median), ("p95", high))}

    due_dates = [
        {"order": it.order, "due": to_json(it.due), "slack": to_json(it.slack), "risk": it.risk}
        for it in replay.due_dates
    ]
    return {
        "planned": point_fields(replay.plan),
        "makespan": spread(replay.makespan_within(0.5), replay.makespan_within(0.95)),
        "cost": spread(replay.cost_within(0.5), replay.cost_within(0.95)),
        "late_risk": replay.late_risk,
        "miss_risk": replay.miss_risk,
        "stranded_risk": replay.stranded_risk,
        "departures": [
            {"time": to_json(it.time), "orders": it.orders, "slack": to_json(it.slack), "risk": it.risk}
            for it in replay.departures
        ],
    } | ({"due_risk": replay.due_risk, "due_dates": due_dates} if due_dates else {})


def _optional(number: Number | None) -> int | float | None:
    return None if number is None else to_json(number)
