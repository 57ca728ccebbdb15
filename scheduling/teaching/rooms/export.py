"""A room's games and votes as files. They hold the students' names, and only games that are over."""

from collections.abc import Iterator
from datetime import UTC, datetime

from scheduling.common.numbers import Number, to_json
from scheduling.files.results.exports import table_csv
from scheduling.files.results.family import FileRow
from scheduling.files.sheets.writing import Book
from scheduling.teaching.game import Party
from scheduling.teaching.game_wording import TITLES
from scheduling.teaching.rooms import debrief_wording
from scheduling.teaching.rooms.debrief import Debrief, PairResult, debrief, games_over, name_of
from scheduling.teaching.rooms.questions import as_text
from scheduling.teaching.rooms.state import Room, party_of_move
from scheduling.wording import deal, units


def moves_csv(room: Room) -> bytes:
    return table_csv(move_rows(room) or [{"Game": None}])


def room_workbook(room: Room) -> bytes:
    debriefs, book = _debriefs(room), Book(f"Room {room.code}")
    pairs: list[FileRow] = [
        {"Game": it.number, **row} for it in debriefs for row in debrief_wording.pair_rows(it, with_names=True)
    ]
    sheets = {"Moves": move_rows(room), "Pairs": pairs, "Games": list(map(_game_row, debriefs)), "Votes": _votes(room)}
    for name, rows in sheets.items():
        if rows:
            book.sheet(name).table(rows)
    return book.content()


def move_rows(room: Room) -> list[FileRow]:
    """Every offer and closing move. An acceptance repeats the terms that it accepts."""
    return [row for it in _debriefs(room) for result in it.results for row in _moves(room, it.number, result)]


def _debriefs(room: Room) -> list[Debrief]:
    return [debrief(room, number) for number in games_over(room)]


def _moves(room: Room, number: int, result: PairResult) -> Iterator[FileRow]:
    game, case = result.game, result.game.case
    for at, move in enumerate(result.pair.moves):
        offer = game.offers[at] if move.kind == "offer" else game.deal
        gains = game.gains(offer)
        amounts = {
            "Transport cost": offer.plan.cost if offer else None,
            "3PL pays manufacturer": offer.payment if offer else None,
            **{f"{TITLES[party]}'s gain": gains[party] for party in Party},
        }
        yield {
            "Game": number,
            "Pair": result.number,
            "Information": "Private" if result.pair.is_private else "Open",
            "Round": min(at // 2 + 1, game.rounds),
            "Role": TITLES[party_of_move(at)],
            "Name": None if move.student is None else name_of(room, move.student),
            "Played by": "Computer" if move.student is None else "Student",
            "Move": move.kind.capitalize(),
            "Plan": game.coordination.front.index(offer.plan) + 1 if offer else None,
            units.with_unit("Finish time", case.time_unit): to_json(offer.plan.makespan) if offer else None,
            **{units.with_unit(title, case.currency): _cell(it) for title, it in amounts.items()},
            "Message": move.message,
            "Time (UTC)": datetime.fromtimestamp(int(move.at), UTC).replace(tzinfo=None),
        }


def _game_row(found: Debrief) -> FileRow:
    case, best = found.stakes.case, found.stakes.best
    return {
        "Game": found.number,
        "Case": case.name,
        deal.time_value_label(case): to_json(units.rate_figure(case, best.time_value)),
        units.with_unit("Finish time with no deal", case.time_unit): to_json(best.benchmark.makespan),
        units.with_unit("Transport cost with no deal", case.currency): to_json(best.benchmark.cost),
        units.with_unit("Largest joint saving", case.currency): to_json(best.saving),
        "Proof": deal.proof_label(best),
    }


def _votes(room: Room) -> list[FileRow]:
    return [
        {
            "Question": number,
            "Lesson": as_text(poll.question.title),
            "Name": name_of(room, vote.student),
            "Choice": as_text(poll.question.options[vote.option]),
            "As computed": "Yes" if vote.option in poll.solution.right else "No",
            "Estimate": _cell(vote.guess),
            "Computed figure": to_json(poll.solution.figure),
            "Unit": poll.question.time_unit if poll.question.kind == "time" else poll.question.currency,
        }
        for number, poll in enumerate(room.polls, 1)
        for vote in poll.votes
    ]


def _cell(number: Number | None) -> int | float | None:
    return None if number is None else to_json(number)
