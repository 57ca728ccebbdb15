"""The files that commands write."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.results import exports
from scheduling.interstage.deal.agreement import Deal
from scheduling.solving import AnyResult

SUFFIXES = (".xlsx", ".csv", ".json")


def fault_of_output(path: Path, suffixes: Sequence[str], inputs: Iterable[str | None] = ()) -> str | None:
    """Why `path` will not do, as far as can be told before a long solve."""
    if path.suffix.lower() not in suffixes:
        return f"found {path.name}, expected a name that ends in {' or '.join(suffixes)}"
    if os.path.isdir(path):
        return f"{path} is a folder"
    if not os.path.isdir(path.parent):
        return f"there is no folder {path.parent}"
    if os.path.exists(path) and any(name and os.path.exists(name) and path.samefile(name) for name in inputs):
        return f"{path} is also read as input; choose another name, so that it is not overwritten"
    return None


def write_results(path: Path, case: Case, results: Sequence[AnyResult], deal: Deal | None) -> None:
    """The form follows the suffix. In CSV and JSON, a single result stands alone."""
    suffix, is_single = path.suffix.lower(), len(results) == 1
    if suffix == ".xlsx":
        content = case_workbook(case, results, deal)
    elif suffix == ".csv":
        content = exports.result_csv(case, results[0]) if is_single else exports.comparison_csv(case, results)
    elif is_single:
        content = exports.result_json(case, results[0], deal)
    else:
        content = exports.results_json(case, results, deal)
    write(path, content)


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InvalidInputError.at(str(path), f"cannot be written ({error.strerror}){hint}") from None
