"""What came of a game that is over: each pair's result, and the figures of groups of pairs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import get_args

from scheduling.charts.class_deals import Kind
from scheduling.common.numbers import Number, simplest
from scheduling.teaching.game import Game, Party
from scheduling.teaching.rooms.playing import game_of, unplayed
from scheduling.teaching.rooms.state import Pair, Room

COMPUTER = "Computer"


@dataclass(frozen=True)
class PairResult:
    """Pairs are numbered from 1."""

    number: int
    pair: Pair
    game: Game
    names: dict[Party, str]

    @property
    def kind(self) -> Kind:
        """A pair is not one of two students if the computer moved in it, or held a seat for nobody."""
        if self.pair.had_computer or any(self.pair.seat(party).student is None for party in Party):
            return "computer"
        return "private" if self.pair.is_private else "open"

    def gain(self, party: Party) -> Number:
        return self.game.gains(self.game.deal)[party]


@dataclass(frozen=True)
class Group:
    """At least one pair. Averages count a pair with no deal as gaining nothing."""

    results: tuple[PairResult, ...]

    @property
    def agreed(self) -> int:
        return sum(it.game.deal is not None for it in self.results)

    @property
    def cut_short(self) -> int:
        return sum(not it.pair.is_finished for it in self.results)

    @property
    def on_the_best_plan(self) -> int:
        return sum(not it.game.left_on_the_table for it in self.results)

    @property
    def mean_left(self) -> Number:
        return self._mean(it.game.left_on_the_table for it in self.results)

    def mean_gain(self, party: Party) -> Number:
        return self._mean(it.gain(party) for it in self.results)

    def _mean(self, values: Iterable[Number]) -> Number:
        return simplest(Fraction(sum(values), len(self.results)))


@dataclass(frozen=True)
class Debrief:
    """`stakes` is the game before its first offer, with every figure."""

    number: int
    stakes: Game
    results: tuple[PairResult, ...]

    @property
    def groups(self) -> dict[Kind, Group]:
        found = {kind: tuple(it for it in self.results if it.kind == kind) for kind in get_args(Kind)}
        return {kind: Group(results) for kind, results in found.items() if results}

    @property
    def headline(self) -> Group:
        """The pairs of two students, or all if there is none."""
        return Group(tuple(it for it in self.results if it.kind != "computer") or self.results)


def games_over(room: Room) -> Sequence[int]:
    """Their numbers, counted from 1."""
    return [number for number, game in enumerate(room.games, 1) if game.is_over]


def debrief(room: Room, number: int) -> Debrief:
    played = room.games[number - 1]
    assert played.is_over  # Until then its figures are secret.
    results = (
        PairResult(
            at,
            pair,
            replace(game_of(room.setup, played.terms, pair), is_over=True),
            {party: name_of(room, pair.seat(party).student) for party in Party},
        )
        for at, pair in enumerate(played.pairs, 1)
    )
    return Debrief(number, unplayed(room.setup, played.terms), tuple(results))


def name_of(room: Room, student: int | None) -> str:
    return COMPUTER if student is None else room.students[student].name
