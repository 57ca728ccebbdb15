"""What the interstage pages share besides their results: the benchmark, the deal and the brief."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import Field

from scheduling.dashboard.background import searches
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.shell.share.page_results import PageResults
from scheduling.dashboard.views.interstage import front_picks
from scheduling.dashboard.views.interstage.brief_button import brief_download
from scheduling.dashboard.views.interstage.current import chosen_benchmark
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.files.results.interstage.tables import deal_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario

# Links may give these beside the case.
_BENCHMARK: Setting[str | None] = Setting("benchmark", Literal["manufacturer-dominates", "3pl-dominates"] | None, None)
_POWER: Setting[int | None] = Setting("power", Annotated[int, Field(ge=0, le=100)] | None, None)


def from_link(case: InterstageCase) -> InterstageCase:
    """The case with the link's settings that are terms of its deal."""
    deal = case.deal
    if benchmark := _BENCHMARK.take(case.model):
        deal = deal.replace(benchmark=benchmark)
    if (percent := _POWER.take(case.model)) is not None:
        deal = deal.replace(power=Fraction(percent, 100))
    return case.replace(deal=deal)


class _InterstageResults(PageResults):
    files_note = (
        "The brief is the deal, and the dispatch lists are its trips and sequence, ready to print. "
        "The workbook holds the case and all four results; it and the case file open again on the Case page."
    )

    def __init__(self, case: InterstageCase, path: str) -> None:
        super().__init__(case, path)
        self.main = path if path in self.scenarios else None
        if self.main is None:
            self.heading = "All four results"
        self._case, self._benchmark = case, chosen_benchmark()
        self._front_method = chosen_method(case) if self.main == Scenario.COORDINATE else "auto"

    def collect(self, scenarios: Sequence[str]) -> list[Any]:
        if Scenario.COORDINATE not in scenarios:
            return super().collect(scenarios)
        methods = dict.fromkeys([*scenarios, self._benchmark], "auto") | {Scenario.COORDINATE: self._front_method}
        found = searches.collect(self.asker, methods)
        found[Scenario.COORDINATE] = front_picks.against(found[Scenario.COORDINATE], found[self._benchmark])
        return [found[scenario] for scenario in scenarios]

    def with_deal(self, scenarios: Sequence[str]) -> tuple[list[Any], Any]:
        if Scenario.COORDINATE not in scenarios:
            return super().with_deal(scenarios)
        before, *found = self.collect([self._benchmark, *scenarios])
        return found, deal_of(self._case, found, before)

    def offer_own_files(self) -> None:
        brief_download("share_brief", "Brief")


RESULTS = _InterstageResults
