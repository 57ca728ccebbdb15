"""The waits that people feel: a results workbook, a page of many orders, and the first page on a new server.

python benchmarks/felt_speed.py [workbook] [pages] [first] [--against COMMIT]

The commits take turns, and each figure is the median of the repeats. CPU seconds stand beside the time on the clock,
since other work on the machine changes them far less.
"""

import argparse
import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from statistics import median

import psutil
from against import ROOT, add_against_option, checkout, importing_from
from class_load import server
from class_visitor import Tally
from interstage_speed import FIRST_SEED, header, row
from playwright.sync_api import Page, sync_playwright
from shapes import shaped

from scheduling import Case, generate_case, save_case

Roots = Mapping[str, Path]
Figures = Sequence[float]

REPEATS, FIRST_PAGE_REPEATS = 3, 5
LATER_SECONDS = 3  # About what a browser takes to start.
WORKBOOK_ORDERS, PAGE_ORDERS = 5_000, 1_000
PATIENCE_SECONDS = 180
QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-gpu", "--no-first-run"]
# The pages of each model, after the one that takes its upload.
PAGES = {
    "interstage": ("case", ["", "manufacturer-dominates", "3pl-negotiates", "coordinate"]),
    "deadlines": ("deadlines", ["deadlines"]),
}
# Run with either commit's `scheduling`. It solves the case, then writes its workbook once for each line of input.
WRITER = """
import sys, time
from scheduling import Scenario, load_case, solve
try:
    from scheduling.files.cases.workbook.writing import case_workbook
except ImportError:
    from scheduling.files.workbook.writing import case_workbook
case = load_case(sys.argv[1])
results = [solve(case, scenario, time_limit=10) for scenario in Scenario]
for _ in sys.stdin:
    clock, cpu = time.monotonic(), time.process_time()
    content = case_workbook(case, results)
    print(time.monotonic() - clock, time.process_time() - cpu, len(content) / 1e6, flush=True)
"""
IS_DRAWN = """() => document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton], .st-key-stop')
    && [...document.querySelectorAll('[data-testid=stPlotlyChart]')].every(it => it.querySelector('.main-svg'))"""
SHOWS_THE_SAMPLE = """() => document.querySelector('.js-plotly-plot .point')
    && document.body.textContent.split('Proven optimal').length > 4"""
# The least that any dashboard on Streamlit and Plotly can take.
BARE_APP = """
import streamlit as st
st.text("Proven optimal. " * 4)
st.plotly_chart({"data": [{"type": "scatter", "x": [1, 2], "y": [2, 1]}]})
"""
PAINTED = "() => new Promise(done => requestAnimationFrame(() => requestIdleCallback(done)))"


def report(work: str, sides: Mapping[str, Callable[[], Figures]], repeats: int = REPEATS) -> None:
    runs = [[measure() for measure in sides.values()] for _ in range(repeats)]
    for name, own in zip(sides, zip(*runs, strict=True), strict=True):
        row(work, name, *(f"{median(figure):.1f}" for figure in zip(*own, strict=True)))


def saved(case: Case, folder: Path) -> Path:
    save_case(case, file := folder / "case.json")
    return file


def workbook(roots: Roots, folder: Path) -> None:
    """The four results are found first, and only writing them is timed."""

    def write(writer: subprocess.Popen[str]) -> Figures:
        assert writer.stdin
        assert writer.stdout
        print(file=writer.stdin, flush=True)
        return [float(figure) for figure in writer.stdout.readline().split()]

    header(f"Workbook, {WORKBOOK_ORDERS:,} orders", "Commit", "Seconds", "CPU seconds", "MB")
    cases = {
        "The thesis's": generate_case(WORKBOOK_ORDERS, FIRST_SEED),
        "Plant-shaped, with dates": shaped("families", WORKBOOK_ORDERS, FIRST_SEED).replace(start="2026-03-02T06:00"),
    }
    for title, case in cases.items():
        command, pipe = [sys.executable, "-c", WRITER, str(saved(case, folder))], subprocess.PIPE
        with ExitStack() as stack:
            sides = {}
            for name, root in roots.items():
                writer = subprocess.Popen(
                    command, cwd=root, env=importing_from(root), stdin=pipe, stdout=pipe, text=True
                )
                sides[name] = partial(write, stack.enter_context(writer))
                sides[name]()  # It answers once it has solved, which the other side should not disturb.
            report(title, sides)


@contextmanager
def browser() -> Iterator[Callable[[], Page]]:
    """A new Chromium, with nothing in its cache, and the way to open a tab in it."""
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_BROWSER)

        def new_tab() -> Page:
            tab = chromium.new_page(viewport={"width": 1280, "height": 720})
            tab.set_default_timeout(PATIENCE_SECONDS * 1_000)
            return tab

        yield new_tab


@contextmanager
def serving(root: Path, **settings: str) -> Iterator[tuple[psutil.Process, str]]:
    with server(tally := Tally(), root, **settings) as (process, port):
        try:
            yield process, f"http://127.0.0.1:{port}"
        finally:
            for compiler in process.children():  # It would outlive the server, and slow the next one.
                compiler.kill()
    if tally.errors:
        sys.exit(tally.errors[0])


def cpu_seconds(process: psutil.Process) -> float:
    with suppress(psutil.NoSuchProcess):
        return sum(process.cpu_times()[:2])
    return 0.0


def timed(process: psutil.Process, visit: Callable[[], object]) -> Figures:
    """Seconds on the clock, of the server's CPU and of the browser's."""

    def readings() -> Figures:
        chromium = [it for it in psutil.Process().children(recursive=True) if "chrom" in it.name()]
        return time.monotonic(), cpu_seconds(process), sum(map(cpu_seconds, chromium))

    before = readings()
    visit()
    return [end - start for start, end in zip(before, readings(), strict=True)]


def wait_until_drawn(tab: Page) -> None:
    """Asked again after the browser has painted, since one part's arrival can start the next."""
    while True:
        tab.wait_for_function(IS_DRAWN, polling=100)
        tab.evaluate(PAINTED)
        if tab.evaluate(IS_DRAWN):
            return


def switch_to(tab: Page, path: str) -> None:
    """By the sidebar's link, also in a folded section, so that the session keeps its case."""
    title = tab.title()
    tab.locator(f'[data-testid=stSidebar] a[href="{path}"]').dispatch_event("click")
    tab.wait_for_function("title => document.title !== title", arg=title, polling=100)
    wait_until_drawn(tab)


def pages(roots: Roots, folder: Path) -> None:
    """From a click on the page's link, on the glossary, until it is drawn. Its searches have ended before."""

    def revisit(process: psutil.Process, tab: Page, path: str) -> Figures:
        figures = timed(process, partial(switch_to, tab, path))
        switch_to(tab, "glossary")
        return figures

    header(f"Page, {PAGE_ORDERS:,} orders", "Commit", "Seconds", "Server's CPU", "Browser's CPU")
    with ExitStack() as stack:
        new_tab = stack.enter_context(browser())
        servers = {name: stack.enter_context(serving(root)) for name, root in roots.items()}
        for model, (editor, paths) in PAGES.items():
            case = generate_case(PAGE_ORDERS, FIRST_SEED, model=model)
            tabs = {name: with_case(new_tab(), f"{it}/{editor}", case, folder) for name, (_, it) in servers.items()}
            for path in paths:
                sides = {name: partial(revisit, servers[name][0], tab, path) for name, tab in tabs.items()}
                for solve in sides.values():
                    solve()
                report(f"/{path}", sides)


def with_case(tab: Page, editor: str, case: Case, folder: Path) -> Page:
    """The tab on the glossary, after an upload: no link holds a case this large."""
    tab.goto(editor)
    tab.locator("input[type=file]").first.set_input_files(saved(case, folder))
    tab.get_by_test_id("stSidebar").get_by_text(case.name).wait_for()
    wait_until_drawn(tab)
    switch_to(tab, "glossary")
    return tab


def first(roots: Roots, folder: Path) -> None:
    """From a new browser's request until the sample is proven and drawn.

    Python's bytecode is there, as after an install, and numba's cache is empty.
    """

    def open_sample(tab: Page, address: str) -> None:
        tab.goto(address)
        tab.wait_for_function(SHOWS_THE_SAMPLE, polling=100)

    def visit(root: Path, delay: float) -> Figures:
        with browser() as new_tab:
            tab, began = new_tab(), time.monotonic()
            with serving(root, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder)) as (process, address):
                start = time.monotonic() - began
                time.sleep(delay)
                return [*timed(process, partial(open_sample, tab, address)), start]

    (bare := folder / "bare").mkdir()
    (bare / "app.py").write_text(BARE_APP)
    shutil.copytree(ROOT / ".streamlit", bare / ".streamlit")
    sides = {**roots, "Streamlit and one chart": bare}
    header("First page", "Commit", "Seconds", "Server's CPU", "Browser's CPU", "Server's start before")
    for title, delay in (("As soon as the server listens", 0), (f"{LATER_SECONDS} s later", LATER_SECONDS)):
        report(title, {name: partial(visit, root, delay) for name, root in sides.items()}, FIRST_PAGE_REPEATS)


def main() -> None:
    parts = {part.__name__: part for part in (workbook, pages, first)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    add_against_option(parser)
    arguments = parser.parse_args()
    chosen = arguments.parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part named {unknown.pop()}")
    with ExitStack() as stack:
        folder, commit = Path(stack.enter_context(tempfile.TemporaryDirectory())), arguments.against
        roots = ({commit: stack.enter_context(checkout(commit))} if commit else {}) | {"now": ROOT}
        for root in roots.values():
            compileall.compile_dir(root / "scheduling", quiet=1)
            if chosen != ["first"]:  # The others should not run beside numba's compiler.
                subprocess.run([sys.executable, "-m", "scheduling.common"], cwd=root, check=True)
        for name in chosen:
            parts[name](roots, folder)


if __name__ == "__main__":
    main()
