"""What sentences, tables and charts all read from a trial, so that they agree."""

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.deal.savings import Sharing, share_savings
from scheduling.interstage.plan import Point
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.what_if.trials import Trial


def point(result: Outcome | Coordination, time_value: Number) -> Point | None:
    """A scenario's figures; of a front, those of the plan that is best for both parties together."""
    if isinstance(result, Outcome):
        return result.point
    return min(result.front, key=lambda plan: time_value * plan.working_time + plan.cost, default=None)


def deal(trial: Trial, benchmark: Scenario, time_value: Number) -> Sharing | None:
    front, outcome = trial.results[Scenario.COORDINATE], trial.results[benchmark]
    assert isinstance(front, Coordination)
    assert isinstance(outcome, Outcome)
    return share_savings(front, outcome, time_value)


def qualifier(sharing: Sharing) -> str:
    """A better front can only raise a saving, but a better benchmark lowers it."""
    if sharing.status is Status.OPTIMAL:
        return ""
    return "at least " if sharing.is_benchmark_proven else "about "


def is_impossible(trial: Trial, scenario: Scenario) -> bool:
    return trial.results[scenario].status is Status.INFEASIBLE
