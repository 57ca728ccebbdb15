import pytest

from scheduling.dashboard.background import searches
from scheduling.dashboard.background.registry import Registry
from scheduling.dashboard.widgets import text


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    """No test sees another's solves, and pages wait for their answers."""
    monkeypatch.setattr(searches, "registry", Registry())
    monkeypatch.setattr(searches, "_GRACE_SECONDS", 60)
    yield
    searches.registry.close()


@pytest.fixture(autouse=True)
def ordinary_spaces(monkeypatch):
    """Sentences are compared as they are typed here. The tests of `plain` itself undo this."""
    monkeypatch.setattr(text, "_NO_BREAK_SPACE", " ")
