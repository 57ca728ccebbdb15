"""The least late weight, then the fewest vehicles; and the trade-off between the two."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from scheduling.common.control import Control, Throttle
from scheduling.common.status import Status
from scheduling.outbound.model import COORDINATE, Result, Solving
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.checker import check_plan
from scheduling.outbound.timetable.instance import Instance, Loading
from scheduling.outbound.timetable.loading import first_guess, load, repair, trim
from scheduling.outbound.timetable.plan import TimetablePlan
from scheduling.outbound.timetable.search import Search
from scheduling.outbound.timetable.shortfall import why_infeasible

_Run = Solving[TimetableCase, TimetablePlan]

_SHARE_FOR_THE_LATE_WEIGHT = 0.85  # The vehicles get their turn even if the late weight stays unproven.
_SHARE_FOR_THE_BEST_POINT = 0.5  # Of a trade-off. Its cuts and its bound serve all the other points.
_TURNS = 3  # Time that an easy number of vehicles leaves over goes to the hard ones in a further turn.


@dataclass(frozen=True, kw_only=True)
class TradeOff:
    """`points` go by rising vehicles and falling late weight; a number of vehicles that gains nothing has none.

    A point's `bound` holds for all plans with at most its vehicles. `status` is optimal once no point can be improved
    and none is missing.
    """

    status: Status
    seconds: float
    points: tuple[Result[TimetablePlan], ...] = ()
    reason: str | None = None


def solve(run: _Run) -> Result[TimetablePlan]:
    """Optimal only when both figures are proven. The bound is on the late weight."""
    if reason := why_infeasible(run.case):
        return run.infeasible(reason)
    instance, throttle = Instance(run.case), Throttle()

    def report(loading: Loading, bound: int) -> None:
        if run.on_progress and throttle.due():
            run.report(instance.plan(loading), instance.weight_scale.value(bound))

    search, bound, is_proven = _best(instance, run.control, report)
    return run.result(instance.plan(search.best), instance.weight_scale.value(bound), is_proven=is_proven)


def _best(instance: Instance, control: Control, report: Callable[[Loading, int], object]) -> tuple[Search, int, bool]:
    first = repair(instance, first_guess(instance), instance.fleet, control)
    assert first
    report(first, 0)
    search = Search(instance, first, report)
    with control.part(_SHARE_FOR_THE_LATE_WEIGHT) as part:
        bound = search.least_late_weight(part)
    search.best = trim(instance, search.best, control)
    search.on_change = lambda loading, _: report(loading, bound)
    fewest = search.fewest_vehicles(control)
    return search, bound, (search.best.late_weight, search.best.vehicles) == (bound, fewest)


def trade_off(
    case: TimetableCase,
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[TradeOff], object] | None = None,
) -> TradeOff:
    """The least late weight for each number of vehicles, from the fewest that hold every order to the best plan's."""
    with Control(time_limit, stop) as control:
        if reason := why_infeasible(case):
            return TradeOff(status=Status.INFEASIBLE, seconds=control.elapsed, reason=reason)
        instance = Instance(case)
        front = _Front(Solving(case, COORDINATE, control, check_plan), instance, on_progress)
        with control.part(_SHARE_FOR_THE_BEST_POINT) as part:
            search, bound, _ = _best(instance, part, lambda loading, _: front.add(loading))
        search.on_change = lambda loading, _: front.add(loading)
        front.add(search.best)
        front.floors = dict.fromkeys(range(instance.fewest_vehicles, search.best.vehicles + 1), bound)
        front.overall = bound
        for _ in range(_TURNS):
            _search_unproven(search, front, control)
        return front.result(is_final=True)


def _search_unproven(search: Search, front: "_Front", control: Control) -> None:
    """Each number of vehicles that is still open gets an equal share of the time."""
    counts = front.unproven()
    for done, count in enumerate(counts):
        if control.stopped:
            return
        search.best = front.within(count)
        with control.part(1 / (len(counts) - done)) as part:
            front.raise_floor(count, search.least_late_weight(part, count, front.floors[count]))
        front.add(search.best)


class _Front:
    """The best loading met for each number of vehicles, and the floors on their late weight."""

    def __init__(self, run: _Run, instance: Instance, on_progress: Callable[[TradeOff], object] | None) -> None:
        self._run, self._instance, self._on_progress, self._throttle = run, instance, on_progress, Throttle(0.5)
        self.floors: dict[int, int] = {}
        self.overall = 0
        leanest = load(instance, instance.weight >= 0, instance.fleet)
        assert leanest
        self._loadings = {leanest.vehicles: leanest}

    def add(self, loading: Loading) -> None:
        if loading.late_weight < self.within(loading.vehicles).late_weight:
            self._loadings[loading.vehicles] = loading
        if self._on_progress and self._throttle.due():
            self._on_progress(self.result(is_final=False))

    def within(self, count: int) -> Loading:
        fitting = (loading for loading in self._loadings.values() if loading.vehicles <= count)
        return min(fitting, key=lambda loading: (loading.late_weight, loading.vehicles))

    def raise_floor(self, count: int, floor: int) -> None:
        """A plan with fewer vehicles is also within `count`, so the floor holds for it too."""
        self.floors = {other: max(old, floor) if other <= count else old for other, old in self.floors.items()}

    def unproven(self) -> list[int]:
        return [count for count, floor in self.floors.items() if floor < self.within(count).late_weight]

    def result(self, *, is_final: bool) -> TradeOff:
        instance = self._instance
        efficient = [loading for count, loading in sorted(self._loadings.items()) if self.within(count) is loading]
        points = tuple(
            self._run.result(instance.plan(it), instance.weight_scale.value(self.floors.get(it.vehicles, self.overall)))
            for it in efficient
        )
        is_proven = is_final and not self.unproven() and efficient[-1].late_weight == self.overall
        status = Status.OPTIMAL if is_proven else Status.FEASIBLE
        return TradeOff(status=status, seconds=self._run.control.elapsed, points=points)
