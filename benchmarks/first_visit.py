"""Time the first visit to a new server whose numba cache is empty, until the opening sample is solved and drawn.

python benchmarks/first_visit.py
"""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.browser.conftest import QUIET_BROWSER, running_server

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
    os.environ["NUMBA_CACHE_DIR"] = folder
    page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_BROWSER).new_page()
    with running_server(Path(folder, "log")) as address:
        started = time.monotonic()
        page.goto(address)
        page.get_by_text("Proven optimal").filter(visible=True).nth(3).wait_for()
        page.locator(".js-plotly-plot .point").first.wait_for()
        print(f"All four scenarios proven and drawn after {time.monotonic() - started:.1f} s")
