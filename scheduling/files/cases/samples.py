"""The cases that come with the dashboard."""

from functools import cache
from pathlib import Path
from typing import cast, overload

from scheduling.common.case import Case
from scheduling.files.cases.case_file import load_case
from scheduling.files.layouts import INTERSTAGE, LAYOUTS
from scheduling.interstage.case import InterstageCase
from scheduling.paths import app_root

_OPENING_SAMPLE = "bicycle_frames"


@overload
def samples() -> dict[str, InterstageCase]: ...
@overload
def samples(model: str) -> dict[str, Case]: ...
def samples(model: str = INTERSTAGE) -> dict[str, InterstageCase] | dict[str, Case]:
    """A model's sample cases by file stem. The dashboard opens on the first."""
    folder = app_root() / "sample_data"
    if model != INTERSTAGE:
        return dict(_loaded(folder / model)) or {"example": LAYOUTS[model].example}
    cases = cast(list[tuple[str, InterstageCase]], _loaded(folder))
    return dict(sorted(cases, key=lambda item: (item[0] != _OPENING_SAMPLE, len(item[1].orders))))


@cache
def _loaded(folder: Path) -> list[tuple[str, Case]]:
    return [(path.stem, load_case(path)) for path in sorted(folder.glob("*.json"))]
