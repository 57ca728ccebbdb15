"""The package as users get it: installed away from the checkout and started in some other folder."""

import json
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scheduling.files.samples import samples

pytestmark = pytest.mark.install

ROOT = Path(__file__).parents[2]


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", *arguments, "--quiet"], check=True)


@pytest.fixture(params=["wheel", "git URL"])
def interstage(request, tmp_path):
    """The installed command. The git URL gives the last commit, the wheel the files as they are."""
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        uv("build", ROOT, "--out-dir", tmp_path / "dist", "--python", sys.executable)  # By way of the sdist.
        [source] = (tmp_path / "dist").glob("*.whl")
    environment = tmp_path / "environment"
    venv.create(environment)
    paths = sysconfig.get_paths("venv", vars={"base": environment, "platbase": environment})
    uv("pip", "install", "--no-deps", "--python", environment, source)
    # This lends the dependencies but not the checkout: .pth files in a lent folder are not read.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return Path(paths["scripts"], "interstage")


def test_it_solves_and_opens_the_themed_dashboard_on_loopback(interstage, tmp_path, page):
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    (folder / "app.py").write_text("raise SystemExit('This is not the dashboard.')")
    solve = [interstage, "solve", ROOT / "sample_data/five_orders.json", "--scenario", "3pl-negotiates", "--json"]
    assert json.loads(subprocess.check_output(solve, cwd=folder))["cost"] == 27

    start = [interstage, "app", "--server.port", "0", "--server.headless", "true"]
    with subprocess.Popen(start, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            # With no address set, Streamlit would announce a "Local URL" on localhost and a "Network URL".
            announcement = next(line for line in server.stdout if "URL:" in line).strip()
            assert re.fullmatch(r"URL: http://127\.0\.0\.1:\d+", announcement)
            check_dashboard(page, announcement.removeprefix("URL: "))
        finally:
            server.kill()


def check_dashboard(page, address):
    elsewhere = []
    page.route(
        lambda url: not url.startswith(address), lambda route: (elsewhere.append(route.request.url), route.abort())
    )
    page.goto(address)
    expect(page.get_by_text("Proven optimal").first).to_be_visible()
    expect(page.locator(".js-plotly-plot").first).to_be_visible()

    page.goto(f"{address}/case")
    colour = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["theme"]["light"]["primaryColor"]
    expect(page.get_by_role("tab", name="Orders")).to_have_css("color", f"rgb{tuple(bytes.fromhex(colour[1:]))}")
    page.get_by_role("combobox", name="Open a sample").click()
    expect(page.get_by_role("option")).to_have_count(len(samples()))
    assert not elsewhere
