"""The two ways into the page's case: an upload or pasted text, and a timetable's rule."""

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.dashboard.editor import history
from scheduling.dashboard.editor.model_editor import editor_of
from scheduling.dashboard.editor.uploads.intake import Intake
from scheduling.dashboard.editor.uploads.reading import Reading, UploadRequest
from scheduling.dashboard.shell.page_settings import page_model, session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import waiting
from scheduling.files.cases.form import form_of
from scheduling.files.timetables.rules import EXAMPLE, is_rule


def case_intake() -> Intake[Case]:
    return Intake(
        session_key("upload"), editor_of(page_model()).reader.read, page_case, _adopt_upload, history.take_back
    )


def rule_intake(model: str = "") -> Intake[Case]:
    return Intake(session_key("rule", model), _read_rule, page_case, _adopt_rule, history.take_back)


def close_reports() -> None:
    case_intake().close()
    rule_intake().close()


def start_afresh() -> None:
    """Forget what belonged to the case that was just replaced."""
    close_reports()
    waiting.discard_all()
    editor_of(page_model()).forget()


def _adopt_upload(action: str, case: Case) -> None:
    history.adopt(action, case)
    waiting.discard_overtaken()
    editor_of(case.model).forget()
    rule_intake(case.model).close()


def _adopt_rule(action: str, case: Case) -> None:
    history.adopt(action, case)
    if timetable := form_of(case.model).timetable:
        waiting.discard(timetable.path)


def _read_rule(request: UploadRequest[Case]) -> Reading[Case]:
    text = str(request.source.content)
    if not is_rule(text):
        raise InvalidInputError.at("", f'found {quote(text.strip() or None)}, expected a rule such as "{EXAMPLE}"')
    return editor_of(request.case.model).reader.departures(request)
