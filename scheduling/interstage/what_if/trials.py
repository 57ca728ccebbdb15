"""The results of a case under changed terms."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduling.common.numbers import Number, exact
from scheduling.common.status import PROVEN
from scheduling.interstage.deal.savings import share_savings
from scheduling.interstage.hours.open_time import OpenTime
from scheduling.interstage.results import Coordination, Outcome, Scenario


@dataclass(frozen=True)
class Trial:
    """The results of a case in which each term named in `changes` has that value."""

    changes: Mapping[str, Number]
    results: Mapping[Scenario, Outcome | Coordination]

    @property
    def is_proven(self) -> bool:
        return all(result.status in PROVEN for result in self.results.values())

    def saving(self, time_value: Number | float, benchmark: Scenario | str = "manufacturer-dominates") -> Number | None:
        """The largest joint saving of coordinating under these terms; `None` when the benchmark has no plan."""
        front, outcome = self.results.get(Scenario.COORDINATE), self.results.get(Scenario(benchmark))
        if not isinstance(front, Coordination) or not isinstance(outcome, Outcome):
            return None
        sharing = share_savings(front, outcome, time_value)
        return sharing.saving if sharing else None

    def joint_cost(self, time_value: Number | float, scenario: Scenario) -> Number | None:
        """Transport cost plus the worth of the working time; when coordinating, for the best plan of the front."""
        return least_joint_cost(self.results[scenario], time_value)


def least_joint_cost(
    result: Outcome | Coordination, time_value: Number | float, hours: OpenTime | None = None
) -> Number | None:
    """Time counts while the second plant is open: in the given `hours`, or else in the result's own."""
    worth = exact(time_value)
    points = result.front if isinstance(result, Coordination) else [result.point] if result.point else []
    costs = (worth * (hours.worked(it.makespan) if hours else it.working_time) + it.cost for it in points)
    return min(costs, default=None)
