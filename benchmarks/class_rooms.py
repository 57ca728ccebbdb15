"""A class negotiates in one room, with its teacher and a projector, on a server that this starts on 127.0.0.1.

python benchmarks/class_rooms.py [--students 100] [--games 2] [--think 5]

A class of two plays first, as a baseline, on a server of its own. Exits with 1 if a target is missed.
"""

import argparse
import asyncio
import os
import random
import re
import sys
import time
from dataclasses import dataclass, field
from functools import partial

from class_load import highest_memory, server
from class_visitor import PATIENCE_SECONDS, Tab, Tally
from interstage_speed import FIRST_SEED

from scheduling.common.kernel import warm_up
from scheduling.teaching.game import MOST_ROUNDS
from scheduling.teaching.rooms.state import MOST_GAMES, MOST_SEATS

OPEN, JOIN, START = "Opening the link", "Join, to the welcome", "Start, to each role card"
DRAFT, MOVE, DEBRIEF = "Editing an offer", "A move, to the partner", "The last move, to each debrief"
TARGET_SECONDS, TARGET_MEGABYTES = 2, 1_500
JOINING_SECONDS = 5
CHANCE_OF_ACCEPTING = 0.25  # From the second round on.
_NOTE = re.compile(rb"Note\d+x\d+x\d+x")  # An offer's message: who made it, in which game and at which step.


@dataclass
class Lesson:
    """`underway` holds when each move was clicked that has yet to reach the partner."""

    port: int
    tally: Tally
    students: int
    games: int
    think: float
    code: str = ""
    started: float = 0.0
    last_accepted: float = 0.0
    underway: dict[bytes, float] = field(default_factory=dict)

    @property
    def longest_game(self) -> float:
        return PATIENCE_SECONDS + 3 * MOST_ROUNDS * self.think

    async def hold(self) -> None:
        teacher = Tab(self.port, self.tally, "class")
        async with teacher.connected(), asyncio.TaskGroup() as others:
            await teacher.send()
            await teacher.gets("class_open")
            await teacher.send("class_open")
            await teacher.sees("projector?view=")
            self.code, key = re.findall(r"projector\?view=(\w+)\.([0-9a-f]{32})", teacher.screen.decode("latin-1"))[0]
            others.create_task(self._project(f"view={self.code}.{key}"))
            for seat in range(self.students):
                others.create_task(self._study(seat))
            await teacher.sees(f"{self.students} students are here")
            for number in range(1, self.games + 1):
                start = "class_start" if number == 1 else f"class_start_{number}"
                await teacher.gets(start, self.longest_game)
                await asyncio.sleep(2 * self.think)
                # Or a slow debrief would be skipped, and never timed.
                while len(self.tally.seconds.get(DEBRIEF, ())) < self.students * (number - 1) and not self.tally.errors:
                    await asyncio.sleep(self.think)
                self.started = time.monotonic()
                await teacher.send(start)
                await teacher.gets("class_pause")
            await teacher.sees("Who got what", self.longest_game)

    async def _project(self, query: str) -> None:
        tab = Tab(self.port, self.tally, "projector", query)
        async with tab.connected():
            await tab.send()
            for _ in range(self.games):
                await tab.sees("Join with the code", self.longest_game)
                await tab.sees(": the debrief", self.longest_game)

    async def _study(self, seat: int) -> None:
        draw, tab = random.Random(FIRST_SEED + seat), Tab(self.port, self.tally, "join", f"room={self.code}")
        await asyncio.sleep(draw.uniform(0, JOINING_SECONDS))
        began = time.monotonic()
        async with tab.connected():
            await tab.send()
            await tab.drawn()
            self.tally.add(OPEN, began)
            await asyncio.sleep(draw.uniform(1, 3))
            began = time.monotonic()
            await tab.send("join_room", join_code=self.code, join_name=f"Student {seat}")
            await tab.sees("You are in")
            self.tally.add(JOIN, began)
            for number in range(1, self.games + 1):
                await tab.sees("You are the", self.longest_game)
                self.tally.add(START, self.started)
                await self._play(tab, seat, number, draw)
                await tab.sees("The Nash deal is", self.longest_game)
                self.tally.add(DEBRIEF, self.last_accepted)

    async def _play(self, tab: Tab, seat: int, number: int, draw: random.Random) -> None:
        step, own = int(b"You are the 3PL" in tab.screen), b""
        while True:
            # The manufacturer's first turn has nothing to accept.
            turn = f"game_accept_{number}_{step}" if step else f"game_offer_{number}_0"
            await tab.until(partial(_has_answer, tab, turn), PATIENCE_SECONDS + 2 * self.think)
            if turn not in tab.inputs:
                self.tally.add(MOVE, self.underway.pop(b"Yes" + own))
                return
            notes = [it for it in _NOTE.findall(tab.screen) if it.endswith(b"x%dx" % (step - 1))]
            if step:
                self.tally.add(MOVE, self.underway.pop(notes[0] if notes else b"no offer is shown"))
            thought, offer = draw.uniform(0.5, 1.5) * self.think, f"game_offer_{number}_{step}"
            if offer not in tab.inputs or (step > 1 and draw.random() < CHANCE_OF_ACCEPTING):
                await asyncio.sleep(thought)
                self.last_accepted = self.underway[b"Yes" + notes[0]] = time.monotonic()
                await tab.send(turn)
                return
            plan = draw.choice(tab.inputs["game_plan"].selectbox.options)
            for edit in ({"game_plan": plan}, {"game_amount": str(draw.randrange(1, 300))}):
                await asyncio.sleep(thought / 3)
                began = time.monotonic()
                await tab.send(**edit)
                await tab.drawn()
                self.tally.add(DRAFT, began)
            await asyncio.sleep(thought / 3)
            own = b"Note%dx%dx%dx" % (seat, number, step)
            self.underway[own] = time.monotonic()
            await tab.send(offer, game_message=own.decode())
            step += 2


def _has_answer(tab: Tab, button: str) -> bool:
    return button in tab.inputs or b"Deal in round" in tab.screen


def measure(students: int, games: int, think: float) -> bool:
    """Whether the targets are met."""
    tally = Tally()
    with server(tally) as (process, port):
        lesson = Lesson(port, tally, students, games, think)
        began, cpu = time.monotonic(), sum(process.cpu_times()[:2])
        peak = asyncio.run(highest_memory(process, [lesson.hold()]))
        lasted, cpu = time.monotonic() - began, sum(process.cpu_times()[:2]) - cpu
    tally.show(f"{students} students")
    print(
        f"\nErrors: {len(tally.errors)}. Lost moves: {len(lesson.underway)}. Highest memory: {peak:.0f} MB. "
        f"Server's CPU: {cpu:.0f} s in {lasted:.0f} s. Machine's load: {os.getloadavg()[0]:.1f}.",
        *tally.errors[:5],
        sep="\n",
    )
    return not (tally.errors or lesson.underway or tally.is_slow(MOVE, TARGET_SECONDS) or peak > TARGET_MEGABYTES)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--games", type=int, default=2)
    parser.add_argument("--think", type=float, default=5, help="mean seconds that a student takes for a move")
    given = parser.parse_args()
    if given.students not in range(2, MOST_SEATS + 1, 2) or not 1 <= given.games <= MOST_GAMES or given.think < 1:
        parser.error(f"expected an even number of 2 to {MOST_SEATS} students, 1 to {MOST_GAMES} games, and 1 s or more")
    warm_up(wait=True)
    met = [measure(students, given.games, given.think) for students in sorted({2, given.students})]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
