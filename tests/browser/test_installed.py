"""The package as users get it: installed away from the checkout and started in some other folder."""

import json
import os
import re
import signal
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from scheduling import load_case
from scheduling.files.cases.samples import samples
from scheduling.teaching.lessons import LESSONS
from scheduling.version import VERSION

pytestmark = pytest.mark.install

ROOT = Path(__file__).parents[2]
FIVE_ORDERS = ROOT / "sample_data/five_orders.json"
NAVIGATION = ".st-key-navigation a"


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", *arguments, "--quiet"], check=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the files as they are, by way of the sdist."""
    folder = tmp_path_factory.mktemp("dist")
    uv("build", ROOT, "--out-dir", folder, "--python", sys.executable)
    [built] = folder.glob("*.whl")
    return built


@pytest.fixture
def elsewhere(tmp_path):
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    (folder / "app.py").write_text("raise SystemExit('This is not the dashboard.')")
    return folder


def new_environment(folder):
    """Its paths, by sysconfig's names."""
    venv.create(folder)
    return sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})


def python_with_requirements_only(environment):
    """Lends the packages that requirements.txt pins and no other, so neither our metadata nor a developer's tools."""
    paths = new_environment(environment)
    pins = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]
    lent = [distribution(pin.name) for pin in pins if not pin.marker or pin.marker.evaluate()]
    for name in {file.parts[0] for package in lent for file in package.files} - {"..", "__pycache__"}:
        Path(paths["purelib"], name).symlink_to(Path(sysconfig.get_path("purelib"), name))
    return Path(paths["scripts"], "python")


def install(source, environment):
    """The installed command."""
    paths = new_environment(environment)
    uv("pip", "install", "--no-deps", "--python", environment, source)
    # This lends the dependencies but not the checkout: .pth files in a lent folder are not read.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    # No test lasts until the solvers are compiled for this copy, so that would only take a core.
    Path(paths["purelib"], "numba.py").write_text("raise ImportError('left out of this test')")
    return Path(paths["scripts"], "interstage")


@contextmanager
def dashboard(command, folder, page):
    """Opens the first page. No request may leave the server's address."""
    start = [*command, "--server.port", "0", "--server.headless", "true"]
    with subprocess.Popen(start, cwd=folder, stdout=subprocess.PIPE, text=True, start_new_session=True) as server:
        try:
            # With no address set, Streamlit would announce a "Local URL" on localhost and a "Network URL".
            announcement = next(line for line in server.stdout if "URL:" in line).strip()
            assert re.fullmatch(r"URL: http://127\.0\.0\.1:\d+", announcement)
            address, outside = announcement.removeprefix("URL: "), []
            page.route(
                lambda url: not url.startswith(address),
                lambda route: (outside.append(route.request.url), route.abort()),
            )
            page.goto(address)
            expect(page.get_by_text("Proven optimal").first).to_be_visible()
            expect(page.locator(".js-plotly-plot").first).to_be_visible()
            yield
            assert not outside
        finally:
            if sys.platform != "win32":  # Its child would go on compiling the solvers for minutes.
                os.killpg(server.pid, signal.SIGKILL)
            server.kill()


def visit(page, title):
    """Follows a link of the navigation, folded or not, and waits for the whole page."""
    page.locator(NAVIGATION).filter(has=page.get_by_text(title, exact=True)).dispatch_event("click")
    expect(page).to_have_title(f"{title} · Interstage")
    page.wait_for_selector("[data-test-script-state=notRunning]")
    assert page.get_by_test_id("stException").all_inner_texts() == [], title
    expect(page.get_by_role("heading", level=1).first).to_be_visible()


def test_the_wheel_holds_every_file_of_the_package_the_pages_and_the_samples(wheel):
    listing = ["git", "ls-files", "scheduling", "pages", "sample_data"]
    tracked = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    wanted = {
        name if name.startswith("scheduling/") else f"scheduling/_app/{name}"
        for name in tracked
        if (ROOT / name).exists()
    }
    assert {"scheduling/study/summary.json", "scheduling/_app/sample_data/five_orders.json"} <= wanted
    with zipfile.ZipFile(wheel) as archive:
        assert wanted - set(archive.namelist()) == set()


def test_the_wheel_writes_a_brief_and_opens_every_page(wheel, tmp_path, elsewhere, page):
    interstage = install(wheel, tmp_path / "environment")
    report = [interstage, "report", FIVE_ORDERS, "--time-value", "2", "--output", "brief.html"]
    subprocess.run(report, cwd=elsewhere, check=True)
    assert "Recommendation" in (elsewhere / "brief.html").read_text(encoding="utf-8")

    with dashboard([interstage, "app"], elsewhere, page):
        titles = page.locator(f"{NAVIGATION} p").all_text_contents()
        assert len(titles) == len(list(ROOT.glob("pages/*.py"))) - 1  # The projector is opened from a room.
        for title in sorted(titles[1:], key="Join a class".__eq__):  # That page has no navigation to go on from.
            visit(page, title)
            if title == "Lessons":
                expect(page.get_by_role("heading", level=1)).to_have_text(LESSONS[1].title)
            if title == "Case":
                check_theme_and_samples(page)


def check_theme_and_samples(page):
    colour = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["theme"]["light"]["primaryColor"]
    expect(page.get_by_role("tab", name="Orders")).to_have_css("color", f"rgb{tuple(bytes.fromhex(colour[1:]))}")
    page.get_by_role("combobox", name="Open a sample").click()
    expect(page.get_by_role("option")).to_have_count(len(samples()))
    page.keyboard.press("Escape")


def test_the_last_commit_solves_and_opens_from_its_git_url(tmp_path, elsewhere, page):
    interstage = install(f"git+{ROOT.as_uri()}", tmp_path / "environment")
    solve = [interstage, "solve", FIVE_ORDERS, "--scenario", "3pl-negotiates", "--json"]
    assert json.loads(subprocess.check_output(solve, cwd=elsewhere))["cost"] == 27
    with dashboard([interstage, "app"], elsewhere, page):
        expect(page).to_have_title("Overview · Interstage")


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button").filter(has=page.get_by_text(label, exact=True)).first.click()
    return started.value.path()


def test_streamlit_runs_the_checkout_on_the_requirements_alone(tmp_path, page):
    python = python_with_requirements_only(tmp_path / "environment")
    asked = [python, "-c", "from scheduling.cli.main import main; main()", "--version"]
    assert subprocess.check_output(asked, cwd=ROOT, text=True) == f"interstage {VERSION}\n"

    # As the `streamlit` command, -P keeps the current folder off the path.
    with dashboard([python, "-P", "-m", "streamlit", "run", "app.py"], ROOT, page):
        visit(page, "Share the savings")
        assert f"Interstage {VERSION}" in download(page, "Download the brief").read_text(encoding="utf-8")
        visit(page, "Coordinate")
        page.get_by_role("button", name="Share").click()
        assert load_case(download(page, "Workbook")) == load_case(download(page, "Case file"))
        assert json.loads(download(page, "JSON").read_bytes())["status"] == "optimal"
        assert download(page, "CSV").stat().st_size


def test_the_wheel_has_the_version_of_the_code(wheel):
    assert wheel.name.startswith(f"interstage-{VERSION}-")
