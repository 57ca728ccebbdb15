"""The cases that come with the dashboard."""

from functools import cache

from scheduling.files.case_file import load_case
from scheduling.interstage.case import InterstageCase
from scheduling.paths import app_root

_OPENING_SAMPLE = "bicycle_frames"


def samples() -> dict[str, InterstageCase]:
    """The sample cases by file stem: first the one that the dashboard opens on, then by size."""
    return dict(_loaded())


@cache
def _loaded() -> list[tuple[str, InterstageCase]]:
    cases = [(path.stem, load_case(path)) for path in (app_root() / "sample_data").glob("*.json")]
    return sorted(cases, key=lambda item: (item[0] != _OPENING_SAMPLE, len(item[1].orders), item[0]))
