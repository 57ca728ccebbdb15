"""What visitors learn of a fault, and what the server does by itself."""

import asyncio
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit.runtime.context import StreamlitHeaders
from streamlit.testing.v1 import AppTest
from streamlit.web.server.starlette.starlette_app_utils import generate_xsrf_token_string

import scheduling
from scheduling.common.errors import BrokenPlanError
from scheduling.dashboard import server
from scheduling.dashboard.shell import connection
from scheduling.teaching.rooms.service import Rooms
from scheduling.teaching.rooms.store import Store
from tests.dashboard.test_result_pages import visit

LOCAL = {"Host": "127.0.0.1:8501", "Origin": "http://127.0.0.1:8501"}


@pytest.fixture
def connect(monkeypatch):
    def connect(headers, address=None, cookies=None):
        context = SimpleNamespace(
            headers=StreamlitHeaders(headers.items()),
            ip_address=address,
            cookies=cookies or {},
            url=None,
            theme=st.context.theme,
        )
        monkeypatch.setattr(st, "context", context)

    return connect


@pytest.mark.parametrize(
    ("headers", "address", "is_local"),
    [
        (LOCAL, None, True),
        ({"Host": "[::1]:8501", "Origin": "http://localhost:8501"}, None, True),
        (LOCAL, "192.0.2.1", False),
        (LOCAL | {"X-Forwarded-For": "127.0.0.1"}, None, False),
        (LOCAL | {"Forwarded": "for=192.0.2.1"}, None, False),
        (LOCAL | {"Host": "example.org"}, None, False),
        (LOCAL | {"Origin": "https://example.org"}, None, False),
        (LOCAL | {"Host": "["}, None, False),
        ({}, None, False),
    ],
)
def test_only_a_direct_visit_from_loopback_is_at_the_server(connect, headers, address, is_local):
    connect(headers, address)
    assert connection.is_at_the_server() is is_local


def test_a_browser_is_known_by_its_token_however_that_is_masked(connect):
    browsers = []
    for token in (b"a" * 16, b"a" * 16, b"b" * 16):
        connect(LOCAL, cookies={"_streamlit_xsrf": generate_xsrf_token_string(token)})
        browsers.append(connection.owner().browser)
    assert browsers[0] == browsers[1] != browsers[2]


@pytest.mark.parametrize("kind", [OSError, BrokenPlanError])
@pytest.mark.parametrize("address", [None, "192.0.2.1"])
def test_the_cause_of_a_failed_solve_stays_at_the_server(five_orders, connect, monkeypatch, caplog, kind, address):
    def solve(*_, **__):
        raise kind("/srv/private")

    monkeypatch.setattr(scheduling, "solve", solve)
    connect(LOCAL, address)
    assert ("private" in visit("manufacturer_dominates", five_orders).error[0].value) is (address is None)
    assert "/srv/private" in caplog.text


@pytest.mark.parametrize("address", [None, "192.0.2.1"])
def test_a_traceback_stays_at_the_server(connect, address):
    connect(LOCAL, address)
    script = "from scheduling.dashboard.shell import failures\nassert failures.show_script_error(OSError('private'))"
    app = AppTest.from_string(script, default_timeout=60).run()
    assert [it.message for it in app.exception] == ([] if address else ["private"])
    assert ["private" in it.value for it in app.error] == ([False] if address else [])


def test_the_server_starts_without_waiting_for_expiry_and_hides_streamlits_own_details(monkeypatch):
    began, is_serving, options = threading.Event(), threading.Event(), {}
    monkeypatch.setattr(st, "set_option", options.__setitem__)
    monkeypatch.setattr(server, "rooms", lambda: SimpleNamespace(expire=lambda: is_serving.wait(30) and began.set()))

    async def serve():
        async with server.serving(None):
            is_serving.set()
            assert began.wait(30)

    asyncio.run(serve())
    assert options == {"client.showErrorDetails": "none"}


def test_expiry_writes_nothing_where_there_is_no_store(tmp_path):
    server.keep_expiring(Rooms(Store(tmp_path / "data/rooms.sqlite")), lambda _: True)
    assert not list(tmp_path.iterdir())


def test_expiry_outlives_a_damaged_store_and_deletes_old_rooms_once_it_is_mended(tmp_path, caplog):
    path, counts = tmp_path / "rooms.sqlite", []
    path.write_text("not a database" * 100)
    now = [0.0]
    rooms = Rooms(Store(path), clock=lambda: now[0])

    def has_ended(_):
        if not counts:
            path.unlink()
            with closing(sqlite3.connect(path)) as db:
                db.executescript((Path(__file__).parents[1] / "files/released/rooms_1.sql").read_text(encoding="utf-8"))
        counts.append(len(rooms.store.entries()))
        now[0] = 1e12 if len(counts) == 2 else 0
        return len(counts) == 3

    server.keep_expiring(rooms, has_ended)
    rooms.store.close()
    assert counts == [1, 1, 0]
    assert "not a database" in caplog.text


def test_the_opening_sample_is_proven_without_loading_the_compiled_solvers():
    program = """
import gc, sys
from scheduling.dashboard import server
server._SAMPLE_SECONDS = 600  # However slow this machine is.
server._prepare_first_page()
assert gc.isenabled() and "pandas" in sys.modules
from scheduling import Scenario, solve
from scheduling.common import kernel
from scheduling.dashboard.shell.state import opening_case
kernel._SECONDS_BEFORE_COMPILING = 0
assert all(solve(opening_case("interstage"), it, time_limit=600).status == "optimal" for it in Scenario)
assert not kernel.is_warming_up() and not kernel.is_compiled()
"""
    subprocess.run([sys.executable, "-c", program], check=True)
