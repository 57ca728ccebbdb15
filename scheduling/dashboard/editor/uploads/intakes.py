"""The two ways in of the Case page: the upload or pasted text, and the timetable's rule."""

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.dashboard.editor import history
from scheduling.dashboard.editor.models.interstage.reader import read_anything, read_departures
from scheduling.dashboard.editor.models.interstage.vehicles import forget_withdrawn_modes
from scheduling.dashboard.editor.uploads.intake import Intake
from scheduling.dashboard.editor.uploads.reading import Reading, Request
from scheduling.dashboard.shell.state import current_case
from scheduling.dashboard.widgets import waiting
from scheduling.files.timetables.rules import EXAMPLE, is_rule
from scheduling.interstage.case import InterstageCase
from scheduling.models import DEFAULT_MODEL


def start_afresh() -> None:
    """Forget what belonged to the case that was just replaced."""
    waiting.discard_all()
    _forget_the_rest()


def _forget_the_rest() -> None:
    forget_withdrawn_modes()
    RULE.close()


def close_reports() -> None:
    UPLOAD.close()
    RULE.close()


def _adopt_upload(action: str, case: Case) -> None:
    history.adopt(action, case)
    waiting.discard_overtaken()
    if case.model == DEFAULT_MODEL:
        _forget_the_rest()


def _adopt_rule(action: str, case: Case) -> None:
    history.adopt(action, case)
    waiting.discard("regular.departures")


def _read_rule(request: Request[InterstageCase]) -> Reading[InterstageCase]:
    text = str(request.source.content)
    if not is_rule(text):
        raise InvalidInputError.at("", f'found {quote(text.strip() or None)}, expected a rule such as "{EXAMPLE}"')
    return read_departures(request)


UPLOAD = Intake("case_upload", read_anything, current_case, _adopt_upload, history.take_back)
RULE = Intake("case_rule", _read_rule, current_case, _adopt_rule, history.take_back)
