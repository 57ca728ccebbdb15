"""The questions of `interstage what-if`, each answered as a table and as JSON."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from scheduling.cli.families.interstage import span_figures
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, show, to_json
from scheduling.common.status import Status
from scheduling.files.results.family import Answer
from scheduling.files.results.interstage.what_if_answers import change_answer, curve_answer, trial_answer
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.what_if import sweeps
from scheduling.interstage.what_if.changes import single_changes
from scheduling.interstage.what_if.passes import Effort, run_trials
from scheduling.interstage.what_if.promise import promise_curve
from scheduling.interstage.what_if.terms import TERMS
from scheduling.interstage.what_if.trials import Trial
from scheduling.wording import deal, names, units
from scheduling.wording.differences import summary
from scheduling.wording.tables import Row
from scheduling.wording.what_if import terms

Axis = tuple[str, Iterable[Number] | None]

_CELLS = "Each scenario shows its finish time / transport cost."


@dataclass(frozen=True)
class Reply:
    """`statuses` decide the exit status. A sweep has none: that some values allow no plan is part of its answer."""

    title: str
    rows: list[Row]
    notes: list[str]
    fields: Answer
    statuses: tuple[Status, ...] = ()


@dataclass(frozen=True)
class Questions:
    case: InterstageCase
    benchmark: Scenario
    time_limit: float
    gap: float
    stop: threading.Event

    def sweep(self, term: str, values: Iterable[Number] | None, scenarios: Sequence[Scenario]) -> Reply:
        case, title = self.case, TERMS[term].title
        trials = sweeps.sweep(
            case, term, values, scenarios=scenarios, time_limit=self.time_limit, gap=self.gap, stop=self.stop
        ).trials
        rows: list[Row] = [
            {title: terms.amount(case, term, it.changes[term]), **self._cells(case, it)} for it in trials
        ]
        fields = {"question": "sweep", "trials": [self._trial(it) for it in trials]}
        return Reply(title.lower(), rows, [_CELLS, *self._footnote(trials)], fields)

    def saving_map(self, across: Axis, down: Axis) -> Reply:
        worth = self._worth("a map of the joint saving")
        found = sweeps.saving_map(
            self.case, across, down, benchmark=self.benchmark, time_limit=self.time_limit, gap=self.gap, stop=self.stop
        )
        side, rows = TERMS[down[0]].title, dict[Number, Row]()
        for trial in found.trials:
            x, y = trial.changes[across[0]], trial.changes[down[0]]
            row = rows.setdefault(y, {side: terms.amount(self.case, down[0], y)})
            column = terms.amount(self.case, across[0], x)
            row[show(x) if column in row else column] = self._saving(self.case, trial)  # Rounded values may coincide.
        notes = [
            f"Across: {TERMS[across[0]].title.lower()}. Each saving is against the plan {names.when(self.benchmark)} "
            "under the same terms; - means that there is no such plan.",
            *self._footnote(found.trials),
        ]
        fields = {"question": "map", "trials": [self._trial(it) for it in found.trials]}
        return Reply(f"joint saving at {deal.rate(self.case, worth)}", list(rows.values()), notes, fields)

    def promise_curve(self) -> Reply:
        case = self.case
        curve = promise_curve(case, time_limit=self.time_limit, stop=self.stop)
        rows: list[Row] = [
            {
                "Promise from": units.time(case, step.promise),
                names.TRANSPORT_COST: units.money(case, step.cost),
                names.FINISH_TIME: units.finish(case, step.makespan),
            }
            for step in curve.steps
        ]
        notes = ["Each step is proven. No plan keeps a shorter promise than the first."] if rows else []
        return Reply(
            f"the 3PL's cost for each delivery promise, {names.when(Scenario.MANUFACTURER_DOMINATES)}",
            rows,
            [*notes, *filter(None, [curve.reason])],
            {"question": "promise-curve", **curve_answer(curve)},
            (curve.status,),
        )

    def changes(self) -> Reply:
        case, worth = self.case, self._worth("ranking changes")
        found = single_changes(case, benchmark=self.benchmark, time_limit=self.time_limit, gap=self.gap, stop=self.stop)
        ranked = found.ranked(worth)
        rows: list[Row] = [
            {
                "Change": TERMS[it.term].title,
                "From": terms.amount(case, it.term, TERMS[it.term].current(case) or 0),
                "To": terms.amount(case, it.term, it.value),
                "Saves with a deal": _amount(case, it.saving, it.is_proven),
                "Saves with no deal": _amount(case, it.saving_without_deal, it.is_proven),
            }
            for it in ranked
        ]
        notes = [
            "Savings are for both parties together, against today's terms; - means that one side has no plan. "
            "What a change would cost to bring about is not counted.",
            *(
                f"{terms.change(case, it.term, it.value)}. {note}"
                for it in ranked
                if (note := terms.consequence(case, it.term, it.value))
            ),
            *self._footnote(found.trials),
        ]
        fields = {"question": "changes", "changes": [change_answer(it) for it in ranked]}
        return Reply(f"what would help most at {deal.rate(case, worth)}", rows, notes, fields)

    def variants(self, scenarios: Sequence[Scenario], time_value: Number | None) -> Reply:
        """Each variant keeps its own worth of time, unless `time_value` is given or it has none."""
        if not self.case.pins:
            cause = "this case has no pinned variants; pin some on the page Compare variants, and save the case"
            raise InvalidInputError.at("--variants", cause)
        rows: list[Row] = []
        trials, answers, notes = [], [], [_CELLS]
        effort = Effort(self.time_limit, self.gap, self.stop)
        for name, case in [(None, self.case), *((pin.name, pin.case) for pin in self.case.pins)]:
            if name:
                notes.append(f"{name}. {summary(case, self.case)}.")
            if time_value is not None or case.time_value is None:
                case = case.replace(time_value=self.case.time_value)
            for trial in run_trials(case, [{}], scenarios, effort, lambda _: None):
                trials.append(trial)
                rows.append({"Variant": name or "The case", **self._cells(case, trial)})
                answers.append({"pin": name, **trial_answer(case, trial.results.values(), self._saved(case, trial))})
        fields = {"question": "variants", "variants": answers}
        return Reply("pinned variants", rows, [*notes, *self._footnote(trials)], fields)

    def _footnote(self, trials: Iterable[Trial]) -> list[str]:
        remedy = "A longer --time-limit or a smaller --gap" if self.gap else "A longer --time-limit"
        return [] if all(trial.is_proven for trial in trials) else [f"* Not proven. {remedy} may change it."]

    def _worth(self, purpose: str) -> Number:
        if self.case.time_value is None:
            cause = f"{purpose} needs to know what one {deal.one_unit(self.case)} is worth, and the case does not say"
            raise InvalidInputError.at("--time-value", cause)
        return self.case.time_value

    def _saved(self, case: InterstageCase, trial: Trial) -> Number | None:
        return None if case.time_value is None else trial.saving(case.time_value, self.benchmark)

    def _saving(self, case: InterstageCase, trial: Trial) -> str:
        return _amount(case, self._saved(case, trial), trial.is_proven)

    def _cells(self, case: InterstageCase, trial: Trial) -> Mapping[str, str]:
        cells = {names.TITLES[scenario]: _figures(case, result) for scenario, result in trial.results.items()}
        if case.time_value is not None and {self.benchmark, Scenario.COORDINATE} <= set(trial.results):
            cells["Joint saving"] = self._saving(case, trial)
        return cells

    def _trial(self, trial: Trial) -> Answer:
        changes = {term: to_json(value) for term, value in trial.changes.items()}
        return {"changes": changes, **trial_answer(self.case, trial.results.values(), self._saved(self.case, trial))}


def _figures(case: InterstageCase, result: Outcome | Coordination) -> str:
    points = result.front if isinstance(result, Coordination) else [result.point] if result.point else []
    if not points:
        return "impossible" if result.status is Status.INFEASIBLE else "none found*"
    return " / ".join(span_figures(case, points)) + ("" if result.status is Status.OPTIMAL else "*")


def _amount(case: InterstageCase, amount: Number | None, is_proven: bool) -> str:
    return ("-" if amount is None else units.money(case, amount)) + ("" if is_proven else "*")
