"""The results that the Share menu offers for a page."""

from collections.abc import Sequence
from typing import Any

from scheduling.common.case import Case
from scheduling.dashboard.background import searches
from scheduling.models import model_of, own_part


class PageResults:
    """Made while the page is drawn. `collect` and `with_deal` run outside the session, when a button is clicked.

    CSV and JSON hold the scenario `main`, or with `None` all of them.
    """

    heading = "This page's result"
    files_note = "The workbook holds the case and its results; it and the case file open again under Data."

    def __init__(self, case: Case, path: str) -> None:
        self.asker = searches.asker_for(case)
        self.scenarios = model_of(case).scenarios
        self.main: str | None = self.scenarios[-1]

    def collect(self, scenarios: Sequence[str]) -> list[Any]:
        """The results as the pages show them."""
        return list(searches.collect(self.asker, dict.fromkeys(scenarios, "auto")).values())

    def with_deal(self, scenarios: Sequence[str]) -> tuple[list[Any], Any]:
        """The results, and what the parties agree on besides, if anything."""
        return self.collect(scenarios), None

    def offer_own_files(self) -> None:
        """Draw the buttons that come before the workbook's."""


def page_results(case: Case, path: str) -> PageResults:
    kind: type[PageResults] = getattr(own_part("scheduling.dashboard.shell.share", case.model), "RESULTS", PageResults)
    return kind(case, path)
