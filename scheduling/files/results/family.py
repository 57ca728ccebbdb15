"""What the files need to know of the results of one family of models."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Protocol, cast

from scheduling.common.case import Case
from scheduling.files.sheets.writing import Book
from scheduling.models import own_part

Answer = dict[str, Any]
FileRow = dict[str, str | int | float | datetime | None]

NOT_LIVE = "Results do not follow edits. To solve a changed case, open this workbook in Interstage."


class ResultFiles(Protocol):
    """The folder of a family offers these. `deal` is what its parties agree on besides, if anything."""

    def answer_fields(self, case: Any, result: Any, deal: Any) -> Answer: ...

    def comparison_rows(self, case: Any, results: Sequence[Any]) -> list[FileRow]: ...

    def result_rows(self, case: Any, result: Any) -> list[FileRow]:
        """The timetable of the orders, or the front. None without a plan."""

    def write_comparison(self, book: Book, case: Any, results: Sequence[Any], deal: Any) -> None: ...

    def write_details(self, book: Book, case: Any, results: Sequence[Any], deal: Any) -> None: ...


def files_of(case: Case) -> ResultFiles:
    return cast(ResultFiles, own_part("scheduling.files.results", case.model))
