"""A game at one screen, small enough for the browser's address: what it began with, and the students' moves."""

import zlib
from dataclasses import replace
from typing import Annotated, Literal

import pydantic

from scheduling.common.numbers import MOST_STEPS, Number
from scheduling.common.records import Amount, Figure, Record
from scheduling.interstage.case import MOST_OPEN_PERIODS, InterstageCase, open_time
from scheduling.interstage.deal.savings import assumed_time_value, time_value_of
from scheduling.interstage.results import Coordination, Outcome
from scheduling.teaching.game import FEWEST_ROUNDS, MOST_ROUNDS, Game, Party, Strategy, new_game
from scheduling.teaching.stakes import Stakes

_MOST_TRIPS = 2_000_000  # In all plans together: a few bytes of a link must not fill the server's memory.
_UNUSED = ("description", "time_value_source", "clock_times", "assumed", "deal", "pins")


class SavedGame(Record):
    """The computer's moves and its hidden worth of time are not in it: they follow from the seed and `visible_worth`.

    `case` is cut down to what a game shows, and `checksum` recognises the whole one. An offer is a plan's place on the
    front and the 3PL's payment. `ending` is the last move, unless the computer made it.
    """

    case: InterstageCase
    checksum: int
    stakes: Stakes
    visible_worth: Amount
    student: Party | None
    strategy: Strategy
    rounds: Annotated[int, pydantic.Field(ge=FEWEST_ROUNDS, le=MOST_ROUNDS)]
    seed: int
    offers: tuple[tuple[int, Figure], ...] = ()
    ending: Literal["accept", "walk away"] | None = None

    @classmethod
    def of(
        cls,
        case: InterstageCase,
        coordination: Coordination,
        benchmark: Outcome,
        *,
        student: Party | None,
        strategy: Strategy,
        rounds: int,
        seed: int,
    ) -> "SavedGame":
        """Before the first offer. Both results must have a plan."""
        worth = time_value_of(case)
        return cls(
            case=_cut_down(case),
            checksum=_checksum(case),
            stakes=Stakes.of(coordination, benchmark),
            visible_worth=assumed_time_value(case) if student is Party.PROVIDER and not worth else worth,
            student=student,
            strategy=strategy,
            rounds=rounds,
            seed=seed,
        )

    def after(self, game: Game) -> "SavedGame":
        """With the students' moves in `game`, which has come from `self.game`."""
        computer = game.computer and game.computer.party
        front = game.coordination.front
        offers = tuple((front.index(it.plan), it.payment) for it in game.offers if it.party is not computer)
        is_ended = game.is_over and game.turn is not computer
        return self.replace(offers=offers, ending=("accept" if game.deal else "walk away") if is_ended else None)

    def game(self, current: InterstageCase) -> Game | None:
        """The moves replayed up to the first that breaks a rule; `None` if there is no game to play them in.

        The game has the orders and the timetable of the `current` case if that is still the one that it began with.
        """
        if not self._has_sound_figures():
            return None
        case = self.case
        if _checksum(current) == self.checksum:
            case = case.model_copy(update={"orders": current.orders, "regular": current.regular})
        game = self._unplayed(case)
        return game and self._replayed(game)

    def _replayed(self, game: Game) -> Game:
        front = game.coordination.front
        for place, payment in self.offers:
            if not (game.can_offer and 0 <= place < len(front) and -MOST_STEPS <= payment <= MOST_STEPS):
                return game
            game = game.offer(front[place], payment)
        if self.ending == "accept" and game.offers and not game.is_over:
            return game.accept()
        return game.walk_away() if self.ending == "walk away" else game

    def _unplayed(self, case: InterstageCase) -> Game | None:
        game = new_game(
            case.model_copy(update={"time_value": self.visible_worth}),
            *self.stakes.results(case),
            student=self.student,
            strategy=self.strategy,
            rounds=self.rounds,
            seed=self.seed,
        )
        return game and replace(game, case=case)

    def _has_sound_figures(self) -> bool:
        options = (*self.stakes.front, *self.stakes.lower_front, self.stakes.benchmark)
        figures: list[Number] = [figure for it in options for figure in (it.makespan, it.cost)]
        return (
            all(0 <= figure <= MOST_STEPS for figure in figures)
            and sum(it.regular + it.express for it in options) <= _MOST_TRIPS
            and open_time(self.case, "m2").count_periods(max(it.makespan for it in options)) <= MOST_OPEN_PERIODS
        )


def _cut_down(case: InterstageCase) -> InterstageCase:
    """One order and one departure stay, so that it is still a case."""
    blank = {name: InterstageCase.model_fields[name].default for name in _UNUSED}
    regular = case.regular and case.regular.model_copy(update={"departures": case.regular.departures[:1]})
    return case.model_copy(update={**blank, "orders": case.orders[:1], "regular": regular})


def _checksum(case: InterstageCase) -> int:
    return zlib.crc32(case.essentials().model_dump_json().encode())
