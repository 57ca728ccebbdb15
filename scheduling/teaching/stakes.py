"""What a game is played for, in a form that can be saved: the figures of the efficient plans and of the benchmark."""

from collections import Counter
from typing import Annotated

import pydantic

from scheduling.common.numbers import Number, simplest
from scheduling.common.records import Figure, Record
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import efficient
from scheduling.interstage.loads import Mode
from scheduling.interstage.plan import Plan, Point, Trip, in_hours_of
from scheduling.interstage.results import Coordination, Outcome, Scenario

_Trips = Annotated[int, pydantic.Field(ge=0, le=50_000)]


class Option(Record):
    """A plan as a game needs it: its two figures, and how many trips of each kind it makes."""

    makespan: Figure
    cost: Figure
    regular: _Trips = 0
    express: _Trips = 0

    @classmethod
    def of(cls, point: Point) -> "Option":
        trips = Counter(trip.mode for trip in point.trips) if isinstance(point, Plan) else Counter[Mode]()
        return cls(makespan=point.makespan, cost=point.cost, regular=trips["regular"], express=trips["express"])

    def plan(self, case: InterstageCase, price_factor: Number) -> Plan:
        """It lists no orders."""
        trips = (Trip("regular", 0, ()),) * self.regular + (Trip("express", 0, ()),) * self.express
        return in_hours_of(case, Plan(self.makespan, simplest(self.cost * price_factor), (), trips))


class Stakes(Record):
    """A search that is not proven can end elsewhere the next time, so a game that is saved keeps its results."""

    front: Annotated[tuple[Option, ...], pydantic.Field(min_length=1)]
    lower_front: tuple[Option, ...]
    is_front_proven: bool
    scenario: Scenario
    benchmark: Option
    is_benchmark_proven: bool

    @classmethod
    def of(cls, coordination: Coordination, benchmark: Outcome) -> "Stakes":
        """Both must have a plan. The benchmark's own joins the front where a short search has missed as good a one."""
        assert benchmark.plan is not None
        assert benchmark.point is not None
        return cls(
            front=tuple(map(Option.of, efficient([*coordination.front, benchmark.plan]))),
            lower_front=tuple(map(Option.of, coordination.lower_front)),
            is_front_proven=coordination.status is Status.OPTIMAL,
            scenario=benchmark.scenario,
            benchmark=Option.of(benchmark.point),
            is_benchmark_proven=benchmark.status is Status.OPTIMAL,
        )

    def results(self, case: InterstageCase, price_factor: Number = 1) -> tuple[Coordination, Outcome]:
        """With all trip prices multiplied by one factor, which leaves the same plans efficient."""
        coordination = Coordination(
            status=_status(self.is_front_proven),
            seconds=0.0,
            front=tuple(it.plan(case, price_factor) for it in self.front),
            lower_front=tuple(it.plan(case, price_factor) for it in self.lower_front),
        )
        before = self.benchmark.plan(case, price_factor)
        return coordination, Outcome(
            scenario=self.scenario, status=_status(self.is_benchmark_proven), seconds=0.0, plan=before
        )


def _status(is_proven: bool) -> Status:
    return Status.OPTIMAL if is_proven else Status.FEASIBLE
