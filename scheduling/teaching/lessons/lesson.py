"""What a lesson is made of."""

import re
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from importlib.resources import files
from typing import Any, Literal

from jinja2 import Environment, StrictUndefined

from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase, has_due_dates
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Outcome, Scenario
from scheduling.interstage.scenarios import solve
from scheduling.wording import names, units
from scheduling.wording.deal import capital
from scheduling.wording.tables import Row

MOST_ORDERS = 30  # More cannot be taken in at a glance, and a prediction would be a blind guess.
SAMPLE = "bicycle_frames"  # It makes the point of every lesson.

Needs = Mapping[str, tuple[InterstageCase, Scenario]]
Results = Mapping[str, Any]


class UnfitCaseError(Exception):
    """The case cannot make the lesson's point. The message says why."""


@dataclass(frozen=True)
class Estimate:
    """A figure to predict. A guess is judged against the size of the change from `start`, which the student knows."""

    kind: Literal["time", "money"]
    answer: Number
    start: Number

    def shown(self, case: InterstageCase, value: Number) -> str:
        return units.duration(case, value) if self.kind == "time" else units.money(case, value)

    def is_close(self, guess: Number) -> bool:
        return 4 * abs(Fraction(guess - self.answer)) <= abs(Fraction(self.start - self.answer))


@dataclass(frozen=True, kw_only=True)
class Worked:
    """A lesson on one case. `facts` fill in its text, and `right` holds the places of the options that are right."""

    facts: Mapping[str, object]
    right: Sequence[int]
    estimate: Estimate
    proven: bool
    table: Sequence[Row] = ()
    charts: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)
    schedules: Sequence[tuple[Plan, str, str]] = ()
    without_transport: InterstageCase | None = None  # The case of the schedules, if they leave the vehicles out.


@dataclass(frozen=True)
class Lesson:
    name: str
    short_title: str
    needs: Callable[[InterstageCase], Needs]
    work: Callable[[InterstageCase, Results], Worked]

    @property
    def title(self) -> str:
        return self._source().partition("\n")[0].removeprefix("# ")

    def solve(
        self,
        case: InterstageCase,
        time_limit: float,
        stop: threading.Event | None = None,
        on_progress: object = None,  # Nothing is reported: a student must not see the answer change.
    ) -> Results:
        """All that the lesson needs, within one time limit."""
        needs, deadline, results = self.needs(case), time.monotonic() + time_limit, {}
        for done, (name, (variant, scenario)) in enumerate(needs.items()):
            seconds = max((deadline - time.monotonic()) / (len(needs) - done), 0.1)
            results[name] = solve(variant, scenario, time_limit=seconds, stop=stop)
        return results

    def text(
        self, case: InterstageCase, worked: Worked, escape: Callable[[str], str], choice: int = 0
    ) -> dict[str, str]:
        """The Markdown of each section by its heading. All that is filled in passes through `escape`."""
        jinja = Environment(undefined=StrictUndefined, finalize=lambda value: escape(str(value)))
        jinja.filters["capital"] = capital
        cast = {
            "maker": names.manufacturer(case),
            "carrier": names.provider(case),
            "first": case.names.m1 or "M1",
            "second": case.names.m2 or "M2",
            "orders": units.count(len(case.orders), "order"),
            "closes": units.counts_working_time(case),
            "dated": has_due_dates(case),
        }
        _, *parts = re.split(r"^## (.+)$", self._source(), flags=re.M)
        facts = {**cast, **worked.facts, "proven": worked.proven, "choice": choice}
        sections = zip(parts[::2], parts[1::2], strict=True)
        return {heading: jinja.from_string(body).render(facts).strip() for heading, body in sections}

    def _source(self) -> str:
        return files(__package__).joinpath("text", f"{self.name}.md").read_text("utf-8")


def options(section: str) -> list[str]:
    """The items of a Markdown list."""
    return [line[2:] for line in section.splitlines() if line.startswith("- ")]


def check_size(case: InterstageCase) -> None:
    if len(case.orders) > MOST_ORDERS:
        raise UnfitCaseError(
            f"It has {len(case.orders):,} orders, too many to reason about by eye. Lessons take up to {MOST_ORDERS}."
        )


def plan_of(outcome: Outcome) -> Plan:
    if outcome.plan:
        return outcome.plan
    if outcome.status is Status.INFEASIBLE:
        raise UnfitCaseError(f"No plan is possible {names.when(outcome.scenario)}. {outcome.reason}")
    raise UnfitCaseError(f"The search ended before it found a plan for {names.when(outcome.scenario)}.")


def benchmark_and_front(case: InterstageCase) -> Needs:
    return {"before": (case, Scenario.MANUFACTURER_DOMINATES), "together": (case, Scenario.COORDINATE)}


def all_proven(results: Results) -> bool:
    return all(result.status in (Status.OPTIMAL, Status.INFEASIBLE) for result in results.values())


def no_effect(proven: bool, finding: str) -> UnfitCaseError:
    return UnfitCaseError(f"{'Here' if proven else 'In the plans found so far, which are not proven best,'} {finding}.")


def finishing(case: InterstageCase, makespan: Number) -> str:
    """What follows "work finishes": "after 40 h", or the day and hour where plants close."""
    if units.goes_by_the_clock(case, makespan):
        return units.moment(case, makespan)
    return f"after {units.duration(case, makespan)}"


def sign(value: Number | float) -> int:
    return (value > 0) - (value < 0)
