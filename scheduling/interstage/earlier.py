"""What a search may take over from earlier results.

Plans and bounds hold only for the case that they were found for. Any other case gets just their sequences to try.
"""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar, cast

import numpy as np

from scheduling.common.errors import InvalidInputError
from scheduling.common.kernel import Ints
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome, Scenario

Found = TypeVar("Found", Outcome, Coordination)


def listed_results(start_from: Iterable[Outcome | Coordination]) -> list[Outcome | Coordination]:
    results = list(start_from) if isinstance(start_from, Iterable) else None
    if results is None or not all(isinstance(it, Outcome | Coordination) for it in results):
        raise InvalidInputError.at("start_from", "expected a list of results of interstage cases")
    return results


def problem_of(case: InterstageCase, scenario: Scenario) -> InterstageCase:
    """The case with only what this scenario's plans and bounds depend on. A front ignores the promise."""
    essentials = case.essentials()
    return essentials.model_copy(update={"responsiveness": None}) if scenario is Scenario.COORDINATE else essentials


class Earlier(Generic[Found]):
    """One scenario's earlier results with a plan: those of the `same` problem, and those of `others`."""

    def __init__(self, encoding: Encoding, scenario: Scenario, results: Iterable[Outcome | Coordination]) -> None:
        self._encoding = encoding
        problem = problem_of(encoding.case, scenario)
        self.same: list[Found] = []
        self.others: list[Found] = []
        for result in results:
            if result.scenario is scenario and result.gap is not None:
                (self.same if result._problem == problem else self.others).append(cast(Found, result))

    def sequences(self, plans: Iterable[Plan]) -> Iterator[tuple[Plan, Ints]]:
        """Each plan with its sequence for this case, unless most of the case's orders are new to it.

        Orders that are gone drop out, and a new one takes the place that it has in Johnson's sequence.
        """
        number = {order.id: index for index, order in enumerate(self._encoding.case.orders)}
        johnson = self._encoding.instance.johnson.tolist()
        for plan in plans:
            sequence = [number[name] for name in plan.sequence if name in number]
            if 2 * len(known := set(sequence)) >= len(number):
                for place, order in enumerate(johnson):
                    if order not in known:
                        sequence.insert(place, order)
                yield plan, np.array(sequence, np.int64)
