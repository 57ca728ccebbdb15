"""The cases that come with the dashboard."""

from functools import cache
from pathlib import Path
from typing import overload

from scheduling.common.case import Case
from scheduling.files.cases.case_file import load_case
from scheduling.interstage.case import InterstageCase
from scheduling.models import DEFAULT_MODEL, MODELS
from scheduling.paths import app_root


@overload
def samples() -> dict[str, InterstageCase]: ...
@overload
def samples(model: str) -> dict[str, Case]: ...
def samples(model: str = DEFAULT_MODEL) -> dict[str, InterstageCase] | dict[str, Case]:
    """A model's sample cases by file stem. The dashboard opens on the first."""
    cases = _loaded(app_root() / "sample_data" / MODELS[model].sample_folder)
    return dict(sorted(cases, key=lambda item: MODELS[model].sample_rank(*item))) or {"example": MODELS[model].example}


def sample_tables(model: str) -> list[Path]:
    """The orders of samples as a planner's spreadsheets, to try an upload with."""
    return sorted((app_root() / "sample_data" / MODELS[model].sample_folder).glob("*.xlsx"))


@cache
def _loaded(folder: Path) -> list[tuple[str, Case]]:
    return [(path.stem, load_case(path)) for path in sorted(folder.glob("*.json"))]
