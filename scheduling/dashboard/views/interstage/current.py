"""The interstage case that the session has open, its benchmark, and the searches for its scenarios."""

from scheduling.dashboard.background import searches
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.wording.names import TITLES

_BENCHMARK = Setting("benchmark", Scenario, BENCHMARKS[0])


def current_case() -> InterstageCase:
    return state.case_of_type(InterstageCase)


def chosen_benchmark() -> Scenario:
    """The outcome that coordinating must not be worse than."""
    scenario = _BENCHMARK.get()
    return scenario if scenario in BENCHMARKS else BENCHMARKS[0]


def set_benchmark(scenario: Scenario) -> None:
    _BENCHMARK.set(Scenario(scenario))


def outcome_search(case: InterstageCase, scenario: Scenario) -> SearchHandle[Outcome]:
    return searches.solve(case, scenario, title=TITLES[scenario])


def coordination_search(case: InterstageCase, method: Method = "auto") -> SearchHandle[Coordination]:
    return searches.solve(case, Scenario.COORDINATE, method)
