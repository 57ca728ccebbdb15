"""The real server on a free loopback port, and Chromium to visit it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 60
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--force-prefers-reduced-motion",  # With no GPU, the placeholders' shimmer takes half a core.
    "--no-first-run",
]

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


class Server:
    """It keeps its port when it is started again."""

    def __init__(self, log, script="app.py", **environment):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.address, self.log = f"http://127.0.0.1:{self.port}", log
        self._script, self.environment = script, environment

    def __enter__(self):
        self.log.write_text("")
        self.start()
        return self

    def __exit__(self, *_):
        self._process.terminate()
        try:
            self._process.wait(10)
        except subprocess.TimeoutExpired:
            self.kill()

    def start(self):
        options = [f"--server.port={self.port}", "--server.headless=true"]
        command = [sys.executable, "-m", "streamlit", "run", self._script, *options]
        with self.log.open("a") as output:
            self._process = subprocess.Popen(
                command, cwd=ROOT, env=os.environ | self.environment, stdout=output, stderr=subprocess.STDOUT
            )
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not listens(self.port):
            if self._process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                pytest.fail(self.log.read_text())
            time.sleep(0.1)

    def kill(self):
        """With no chance to save anything."""
        self._process.kill()
        self._process.wait()


@contextmanager
def running_server(log, script="app.py", **environment):
    with Server(log, script, **environment) as server:
        yield server.address


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of a server that the tests share. A plant's week is never proven, so its limit is short."""
    with running_server(tmp_path_factory.mktemp("server") / "log", INTERSTAGE_LONGEST_SOLVE="2") as address:
        yield address


@pytest.fixture
def own_server(tmp_path):
    """A server that the test may kill."""
    with Server(tmp_path / "log") as server:
        yield server


@pytest.fixture
def cold_server(own_server):
    """The address of a server that has not served a page yet."""
    return own_server.address


@pytest.fixture
def slow_server(tmp_path):
    """A server whose solves go on until they are stopped, and its log, in which each says when it ends."""
    with running_server(tmp_path / "log", "tests/browser/slow_app.py") as address:
        yield address, tmp_path / "log"


@pytest.fixture(scope="session")
def browser():
    # The shell draws no window of its own, and so opens a tab with a quarter less work.
    names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET_BROWSER)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """An empty tab with a session of its own: `page.goto(f"{server}/case")`."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(PATIENCE_SECONDS * 1000)
    yield context.new_page()
    context.close()
