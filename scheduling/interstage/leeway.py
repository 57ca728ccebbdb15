"""How far the promise or the due dates must give for a scenario to have a plan."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.numbers import Number, Scale
from scheduling.interstage.case import plan_times
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.results import Scenario
from scheduling.interstage.solvers.delivery.fixed_sequence import smallest_promise
from scheduling.interstage.solvers.delivery.line import ANY_COST, Answer, Line
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.offer.week_search import WeekOfferSearch

# With a free sequence a question may stay open for ever. So many rounds settle those of a handful of orders.
_ROUNDS_A_QUESTION, _ROUNDS_WHEN_LARGE, _SMALL_SIZE = 7, 3, 10
# CP-SAT's deterministic time, and the most orders for which it tends to be enough.
_MODEL_WORK, _MODEL_SIZE = 1.0, 30


class Relief(NamedTuple):
    """An `amount` with which `solution` is a plan. `is_least` says that every smaller one is proven to have none."""

    amount: Number
    is_least: bool
    solution: Solution


class LateOrder(NamedTuple):
    id: str
    due: Number
    finished: Number

    @property
    def lateness(self) -> Number:
        return self.finished - self.due


class Leeway:
    """Each answer is `None` when no amount was found to help. `is_infeasible` says that the case is proven so."""

    def __init__(self, encoding: Encoding, scenario: Scenario, *, is_infeasible: bool = False) -> None:
        self._encoding = encoding
        self._is_infeasible = is_infeasible
        self.is_fixed = scenario in (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_NEGOTIATES)
        self.has_promise = scenario is not Scenario.COORDINATE and encoding.case.responsiveness is not None

    def promise(self, control: Control, *, keep_due_dates: bool = True) -> Relief | None:
        """The shortest promise that works."""
        instance = self._encoding.instance if keep_due_dates else self._encoding.instance.undated()
        floor = instance.fleet.fastest_travel
        if self._is_infeasible and keep_due_dates:
            floor = max(floor, self._encoding.promise + 1)
        if instance.is_plain and not self.is_fixed:
            return self._plain_promise(control, instance, floor)
        return _least(
            control,
            self._encoding.time,
            range(floor, instance.horizon + 1),
            lambda promise: self._any_plan(control, instance, promise),
            lambda solution: int(solution.waits(instance).max()),
        )

    def extension(self, control: Control) -> Relief | None:
        """The least time that works when it is added to every due date."""
        encoding, instance = self._encoding, self._encoding.instance
        dates = [order.due for order in encoding.case.orders if order.due is not None]
        scale = Scale.of([*plan_times(encoding.case), *dates])  # Due dates may lie between the steps of a plan.
        promise = encoding.promise if self.has_promise else instance.horizon
        return _least(
            control,
            scale,
            range(self._is_infeasible, scale.steps(encoding.time.value(instance.horizon)) + 1),
            lambda steps: self._any_plan(
                control, replace(instance, due=encoding.due_dates(scale.value(steps))), promise
            ),
            lambda solution: max(0, scale.steps(latest_order(encoding, solution).lateness)),
        )

    def _any_plan(self, control: Control, instance: Instance, promise: int) -> Answer:
        """With free trips, so that the first plan found ends the search."""
        instance = replace(instance, fleet=instance.fleet.free_of_charge())
        if not self.is_fixed:
            search = WeekOfferSearch(control, instance, promise, lambda: None)
            search.run(_ROUNDS_A_QUESTION if instance.size <= _SMALL_SIZE else _ROUNDS_WHEN_LARGE)
            return Answer(next(iter(search.offers), None), search.floor)
        floor = NEVER
        for sequence in self._encoding.manufacturer_sequences:
            answer = Line.of(instance, sequence, promise).cheapest(control, any_will_do=True)
            if answer.solution:
                return answer
            floor = min(floor, answer.floor)
        return Answer(None, floor)

    def _plain_promise(self, control: Control, instance: Instance, floor: int) -> Relief | None:
        """With a free sequence in the papers' model, where CP-SAT can minimise the longest wait itself."""
        sequences = [instance.by_m1, instance.johnson, instance.by_m1[::-1].copy()]
        found = [cure for sequence in sequences if (cure := smallest_promise(control, instance, sequence))]
        if not found:
            return None
        shortest = min(cure[1] for cure in found)
        if shortest > floor and instance.size <= _MODEL_SIZE and has_cp_sat():
            from scheduling.interstage.solvers import position_model  # OR-Tools takes half a second to load.

            problem = position_model.PositionModel(instance)
            attempt = problem.minimize(control, problem.longest_wait(shortest), work=_MODEL_WORK)
            floor = max(floor, attempt.floor)
            if attempt.sequence is not None and (cure := smallest_promise(control, instance, attempt.sequence)):
                found.append(cure)
        solution, promise, _ = min(found, key=lambda cure: cure[1])
        return Relief(self._encoding.time.value(promise), floor >= promise, solution)


def latest_order(encoding: Encoding, solution: Solution) -> LateOrder:
    """The order that finishes furthest past its due date, in a case that has some."""
    orders = (encoding.case.orders[order] for order in solution.sequence.tolist())
    times = zip(orders, solution.finishes(encoding.instance).tolist(), strict=True)
    dated = (LateOrder(order.id, order.due, encoding.time.value(end)) for order, end in times if order.due is not None)
    return max(dated, key=lambda order: order.lateness)


def _least(
    control: Control, scale: Scale, amounts: range, ask: Callable[[int], Answer], needed: Callable[[Solution], int]
) -> Relief | None:
    """Bisect for the least amount with a plan. `needed` is the amount that a plan really takes."""
    low = floor = amounts.start
    probe, high, best = amounts.stop - 1, amounts.stop, None
    while low < high and not control.stopped:
        answer = ask(probe)
        if answer.solution:
            best, high = answer.solution, needed(answer.solution)
        else:
            low = probe + 1
            floor = low if answer.floor > ANY_COST else floor
        probe = (low + high - 1) // 2
    return Relief(scale.value(high), floor >= high, best) if best else None
