"""What-if results as tables. A figure that does not exist is `None`."""

from collections.abc import Sequence

from scheduling.common.numbers import Number, to_json
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.changes import Change
from scheduling.interstage.what_if.promise import PromiseCurve
from scheduling.interstage.what_if.sweeps import SavingMap, Sweep
from scheduling.interstage.what_if.trials import Trial
from scheduling.wording import names, units
from scheduling.wording.status import status_label
from scheduling.wording.units import with_unit
from scheduling.wording.what_if import figures, terms

Row = dict[str, str | int | float | None]


def sweep_table(case: InterstageCase, sweep: Sweep, time_value: Number) -> list[Row]:
    rows: list[Row] = []
    for trial in sweep.trials:
        for scenario, result in trial.results.items():
            point = figures.point(result, time_value)
            measures = _measures(case, point.cost, point.makespan) if point else _measures(case, None, None)
            rows.append(
                {**_values(case, trial), "Scenario": names.TITLES[scenario], **measures, "Status": status_label(result)}
            )
    return rows


def promise_table(case: InterstageCase, curve: PromiseCurve) -> list[Row]:
    return [
        {
            with_unit("Promise from", case.time_unit): to_json(step.promise),
            **_measures(case, step.cost, step.makespan),
            with_unit("Saved against the step before", case.currency): _cell(
                before.cost - step.cost if before else None
            ),
        }
        for before, step in zip((None, *curve.steps), curve.steps, strict=False)
    ]


def map_table(case: InterstageCase, grid: SavingMap, time_value: Number) -> list[Row]:
    rows: list[Row] = []
    for trial in grid.trials:
        if deal := figures.deal(trial, grid.benchmark, time_value):
            status = _proof(deal.status is Status.OPTIMAL)
        else:
            status = "The benchmark has no plan" if figures.is_impossible(trial, grid.benchmark) else "No plan found"
        saving = _cell(deal.saving if deal else None)
        rows.append({**_values(case, trial), with_unit("Joint saving", case.currency): saving, "Status": status})
    return rows


def changes_table(case: InterstageCase, ranked: Sequence[Change]) -> list[Row]:
    return [
        {
            "Change": terms.change(case, change.term, change.value),
            with_unit("Saving with a deal", case.currency): _cell(change.saving),
            with_unit("Saving without a deal", case.currency): _cell(change.saving_without_deal),
            "Status": _proof(change.is_proven),
        }
        for change in ranked
    ]


def _values(case: InterstageCase, trial: Trial) -> Row:
    return {terms.title(case, term): to_json(value) for term, value in trial.changes.items()}


def _measures(case: InterstageCase, cost: Number | None, makespan: Number | None) -> Row:
    row: Row = {
        with_unit(names.TRANSPORT_COST, case.currency): _cell(cost),
        with_unit(names.FINISH_TIME, case.time_unit): _cell(makespan),
    }
    if units.goes_by_the_clock(case):
        row["Finished on"] = "" if makespan is None else units.finish(case, makespan)
    return row


def _cell(value: Number | None) -> int | float | None:
    return None if value is None else to_json(value)


def _proof(is_proven: bool) -> str:
    return "Proven" if is_proven else "Not proven"
