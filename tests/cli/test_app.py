import runpy
import sys

import pytest
from typer.testing import CliRunner

from scheduling.cli.commands import command
from scheduling.paths import app_root


@pytest.mark.parametrize(
    "arguments", [[], ["app"], ["app", "--server.port", "8600", "--theme.base=dark", "--server.headless", "true"]]
)
def test_options_go_to_streamlit(monkeypatch, arguments):
    calls = []
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda module, run_name: calls.append((module, sys.argv[1:])))
    assert CliRunner().invoke(command, arguments).exit_code == 0
    assert calls == [("streamlit", ["run", str(app_root() / "app.py"), *arguments[1:]])]
