import gc
import json
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from streamlit.components.v2.component_manager import BidiComponentManager

from scheduling import InterstageCase
from scheduling.common.kernel import warm_up
from scheduling.models import MODELS

OUTBOUND = {name: model for name, model in MODELS.items() if model.family == "outbound"}

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


def pytest_collection_finish():
    """All is imported by now, and need not be walked through at every collection of garbage."""
    gc.freeze()


@pytest.fixture(autouse=True)
def no_search_for_components(monkeypatch):
    """Each AppTest would read the metadata of every installed package, for components that the dashboard never uses."""
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit leaves the page that it ran as `__main__`, and a process spawned later would run it again."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def five_orders():
    """The thesis's example, small enough to check by hand."""
    return InterstageCase(**json.loads((Path(__file__).parents[1] / "sample_data/five_orders.json").read_text()))


@pytest.fixture(scope="session")
def compiled():
    """Wait for the compiled solvers, so that no test runs into its time limit on a cold cache."""
    warm_up(wait=True)


@pytest.fixture(scope="session", autouse=True)
def own_data_folder(tmp_path_factory):
    """No test, and no server that one starts, writes rooms into the user's folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("INTERSTAGE_DATA", str(tmp_path_factory.mktemp("data")))
        yield
