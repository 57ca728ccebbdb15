"""A class of visitors, each with a 20-order case of their own, against a server that this starts on 127.0.0.1.

python benchmarks/class_load.py [--visitors 30] [--rounds 3] [--think 5]

In a round, all open their link within one think time, change page four times, change a term once and close the tab.
Each round has new cases. Exits with 1 if a target is missed.
"""

import argparse
import asyncio
import os
import random
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Awaitable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import psutil
from against import ROOT, importing_from
from class_visitor import PATIENCE_SECONDS, Tally, Visitor
from interstage_speed import FIRST_SEED, header, row

from scheduling import Scenario
from scheduling.common.kernel import warm_up

PAGES = (*map(str, Scenario), "case", "savings", "replay", "plan")
TERMS = (
    "interstage_sidebar_responsiveness_more",
    "interstage_sidebar_regular.cost_more",
    "interstage_sidebar_express.cost_more",
)
LINK, PAGE, TERM = "Opening the link", "Changing page", "Changing a term"
PAGES_IN_A_ROUND = 4
SETTLING_SECONDS = 8  # The server loads the compiled solvers a moment after its first page.
TARGET_SECONDS, TARGET_MEGABYTES = 3, 2_000


@contextmanager
def server(tally: Tally, root: Path = ROOT, **settings: str) -> Iterator[tuple[psutil.Process, int]]:
    """With a data folder of its own. A traceback in its log counts as an error."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        with _started(root, {"INTERSTAGE_DATA": folder, **settings}, log) as running:
            yield running
        log.seek(0)
        if "Traceback" in (logged := log.read()):
            tally.errors.append(f"the server logged: {logged[-2000:]}")


@contextmanager
def _started(root: Path, settings: dict[str, str], log: IO[str]) -> Iterator[tuple[psutil.Process, int]]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", *options]
    environment = importing_from(root) | {"INTERSTAGE_TEACHER_PASSWORD": "", **settings}
    process = subprocess.Popen(command, cwd=root, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                sys.exit("The server did not start.")
            time.sleep(0.1)
        yield psutil.Process(process.pid), port
    finally:
        process.send_signal(signal.SIGINT)
        try:
            process.wait(20)
        finally:
            process.kill()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


async def visit(port: int, seat: int, seed: int, think: float, tally: Tally, pages: int = PAGES_IN_A_ROUND) -> None:
    draw, visitor = random.Random(seed), Visitor(port, tally, seat, seed)
    steps = draw.sample(PAGES, pages)
    steps.insert(draw.randrange(1, pages), draw.choice(TERMS))
    await asyncio.sleep(draw.uniform(0, think))
    async with visitor.connected():
        await visitor.open("", LINK)
        for step in steps:
            await asyncio.sleep(draw.uniform(0.5, 1.5) * think)
            await (visitor.press(step, TERM) if step in TERMS else visitor.open(step, PAGE))


async def highest_memory(process: psutil.Process, work: Iterable[Awaitable[None]]) -> float:
    """The server's, in MB, while all the work is done at once."""
    visits = asyncio.gather(*work)
    peak = 0.0
    while not visits.done():
        peak = max(peak, process.memory_info().rss / 1e6)
        await asyncio.wait([visits], timeout=0.5)
    await visits
    return peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--think", type=float, default=5, help="mean seconds between an answer and the next click")
    given = parser.parse_args()
    if min(given.visitors, given.rounds) < 1 or given.think < 0:
        parser.error("expected at least one visitor and one round, and no negative think time")
    warm_up(wait=True)  # Fills the cache of compiled code, as the first visit after an install does.
    tally, peaks = Tally(), []
    with server(tally) as (process, port):
        # The teacher has been through the pages before the class comes.
        asyncio.run(visit(port, 0, FIRST_SEED - 1, 0, tally, len(PAGES)))
        time.sleep(SETTLING_SECONDS)
        tally.seconds.clear()
        header("Round", "Lasted", "Highest memory", "Server CPU a click, with solves", "Machine's load")
        for number in range(given.rounds):
            first, began, cpu = FIRST_SEED + number * given.visitors, time.monotonic(), sum(process.cpu_times()[:2])
            visits = (visit(port, seat, first + seat, given.think, tally) for seat in range(given.visitors))
            peaks.append(asyncio.run(highest_memory(process, visits)))
            each = (sum(process.cpu_times()[:2]) - cpu) / (given.visitors * (PAGES_IN_A_ROUND + 2))
            lasted = f"{time.monotonic() - began:.0f} s"
            row(number + 1, lasted, f"{peaks[-1]:.0f} MB", f"{each:.3f} s", f"{os.getloadavg()[0]:.1f}")
    tally.show("Click")
    print(f"\nErrors: {len(tally.errors)}. Messages with another's case: {tally.foreign}.", *tally.errors[:5], sep="\n")
    is_slow = tally.is_slow(PAGE, TARGET_SECONDS)
    sys.exit(bool(tally.errors or tally.foreign or is_slow or max(peaks) > TARGET_MEGABYTES))


if __name__ == "__main__":
    main()
