"""The interstage case that the session has open, its benchmark, and the searches for its scenarios."""

from scheduling.common.fields import with_value
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor.history import attempt
from scheduling.dashboard.shell import state
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import benchmark_scenario
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording.names import TITLES


def current_case() -> InterstageCase:
    return state.case_of_type(InterstageCase)


def chosen_benchmark() -> Scenario:
    """The outcome that coordinating must not be worse than."""
    return benchmark_scenario(current_case())


def set_benchmark(name: str) -> None:
    """From a callback: a scenario, or "today"."""
    attempt("benchmark", "change the benchmark", lambda case: with_value(case, "deal.benchmark", str(name)))


def outcome_search(case: InterstageCase, scenario: Scenario) -> SearchHandle[Outcome]:
    return searches.solve(case, scenario, title=TITLES[scenario])


def coordination_search(case: InterstageCase, method: Method = "auto") -> SearchHandle[Coordination]:
    return searches.solve(case, Scenario.COORDINATE, method)
