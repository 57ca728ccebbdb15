import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from scheduling.charts.class_deals import Ending, deals_by_gain, deals_on_the_front
from scheduling.files.cases.samples import samples
from scheduling.teaching.game import Party
from scheduling.teaching.rooms import debrief_wording, export, monitor, questions, rules
from scheduling.teaching.rooms.debrief import debrief, games_over
from scheduling.teaching.rooms.opening import is_public
from tests.teaching.test_rooms import QUESTION, SOLUTION, Class, setup_of

BEST = 2  # Of the bicycle frames' plans. It saves the 3PL 280, and time that is worth 210.


def pairs_of(group):
    return [(group.seats[it.manufacturer.student], group.seats[it.provider.student]) for it in group.room.game.pairs]


def end(group):
    group.rooms.teach(group.teacher, lambda room, _: rules.end(room))


@pytest.fixture
def played(tmp_path):
    """Private pairs: a deal, and one cut short. Open pairs: the same deal, and one with the computer."""
    group = Class(tmp_path, ["=1+1", *"BCDEFGH"], setup_of(information="half"))
    group.start()
    pairs = pairs_of(group)
    for maker, carrier in pairs[:2]:
        group.play(maker, plan=BEST, payment=80, message="=1+1")
        group.play(carrier, "accept")
    group.play(pairs[2][0], plan=0, payment=0)
    group.rooms.teach(
        group.teacher, lambda room, now: rules.give_to_computer(room, group.seats.index(pairs[3][1]), now)
    )
    group.play(pairs[3][0], plan=BEST, payment=-210)
    return group


def test_the_debrief_counts_pairs_of_students_and_sets_the_computers_apart(played):
    assert not games_over(played.room)
    assert not export.move_rows(played.room)
    end(played)
    found = debrief(played.room, 1)
    assert {kind: debrief_wording.figures(found.stakes, it) for kind, it in found.groups.items()} == {
        "private": ["1 of 2 (50%)", "1 of 2", "€245 (50%)", "€145", "€100"],
        "open": ["1 of 1 (100%)", "1 of 1", "€0 (0%)", "€290", "€200"],
        "computer": ["1 of 1 (100%)", "1 of 1", "€0 (0%)", "€0", "€490"],
    }
    assert debrief_wording.finding(found).startswith("2 of 3 pairs of two students agreed. On average, €163.33 of the")
    assert "ended before 1 pair had finished. One pair can move a share by 100 points" in debrief_wording.caveats(found)
    assert "€490" not in debrief_wording.leaders(found, Party.PROVIDER)
    assert "=1+1" not in str(debrief_wording.pair_rows(found, with_names=False))
    assert "=1+1" in str(debrief_wording.pair_rows(found, with_names=True))


def test_a_front_without_a_proof_is_not_called_the_best(tmp_path):
    setup = setup_of()
    limits = tuple(it.replace(cost=it.cost - 10) for it in setup.stakes.front)
    stakes = setup.stakes.replace(is_front_proven=False, lower_front=limits)
    group = Class(tmp_path, setup=setup.replace(stakes=stakes))
    group.start()
    end(group)
    found = debrief(group.room, 1)
    assert "with the best plan found" in debrief_wording.finding(found)
    assert "none saves more than €500" in debrief_wording.caveats(found)


def test_exports_hold_every_move_and_keep_text_as_text(played):
    end(played)
    rows = list(csv.DictReader(io.StringIO(export.moves_csv(played.room).decode("utf-8-sig"))))
    assert [row["Move"] for row in rows] == ["Offer", "Accept", "Offer", "Accept", "Offer", "Offer", "Accept"]
    assert [rows[1][it] for it in ("Plan", "3PL pays manufacturer (€)", "3PL's gain (€)")] == ["3", "80", "200"]
    assert (rows[0]["Message"], rows[-1]["Played by"], rows[-1]["Name"]) == ("'=1+1", "Computer", "")

    mover = played.room.game.pairs[0].manufacturer.student
    played.rooms.teach(played.teacher, lambda room, _: rules.rename(rules.rename(room, 0, "A"), mover, "=1+1"))
    assert export.moves_csv(played.room).decode().count("'=1+1") == 3
    book = CalamineWorkbook.from_filelike(io.BytesIO(export.room_workbook(played.room)))
    assert book.sheet_names == ["Moves", "Pairs", "Games"]
    assert book.get_sheet_by_name("Moves").to_python()[1].count("=1+1") == 2


def test_the_monitor_says_who_waits_for_whom_and_who_is_away(played):
    pair, room = played.room.game.pairs[2], played.room
    pairs = monitor.standings(room, set(room.members) - {pair.provider.student}, played.now + 75)
    assert [it.stage for it in pairs] == ["Deal", "Deal", "Round 1 of 5", "Deal"]
    assert (pairs[2].turn, pairs[2].waited) == (Party.PROVIDER, 75)
    assert [it.players[Party.PROVIDER].note for it in pairs] == ["", "", "away", "computer plays"]
    assert monitor.longest_wait(pairs) == f"Pair 3 has waited longest, for {room.students[pair.provider.student].name}."
    assert not monitor.longest_wait(monitor.standings(rules.pause(room, played.now), (), played.now + 75))


def test_deals_that_coincide_show_their_number_and_an_absurd_one_hides_none(played):
    end(played)
    game = debrief(played.room, 1).stakes
    best = game.best
    endings = [Ending("private", "<b>", best.plan, (290 + it % 2, 200 - it % 2)) for it in range(12)]
    endings += [Ending("computer", "", best.plan, (290, 200)), Ending("open", "", best.benchmark, (10**9, -(10**9)))]
    gains = deals_by_gain(game.case, best.saving, endings, 380)
    for figure in (deals_on_the_front(game.case, game.coordination, best, endings, 380), gains):
        boxes = {it.name: it for it in figure.layout.annotations if it.name}
        assert {name: it.text for name, it in boxes.items()} == {
            "private": "<b>12</b>",
            "computer": "(1)",
            "open": "<b>1</b>",
        }
        assert boxes["private"].xshift != boxes["computer"].xshift
        assert boxes["private"].hovertext.startswith("&lt;b&gt;")
    assert gains.layout.xaxis.range[1] < 4 * best.saving
    assert "Off the chart" in [it.text for it in gains.layout.annotations]


def test_votes_are_counted_in_the_questions_own_units_without_removed_students(tmp_path):
    group = Class(tmp_path, "ABCD")
    group.rooms.teach(group.teacher, lambda room, _: rules.ask(room, QUESTION.replace(currency="CHF"), SOLUTION))
    for seat, option, guess in zip(group.seats, (1, 1, 0, 0), (5, 8, None, 99), strict=True):
        group.rooms.vote(seat, 1, option, guess)
    room = rules.remove(group.room, 3, group.now)
    assert questions.tally(room, room.poll) == [("a", 1, False), ("b", 2, True)]
    expected = "The answer is 5 CHF. The median of 2 estimates was 6.50 CHF, and 1 came close."
    assert questions.estimates(room, room.poll) == expected


def test_a_sample_stays_public_until_most_of_its_figures_are_changed():
    sample = samples()["bicycle_frames"]
    assert is_public(sample.replace(name="Ours", time_value=31))
    assert is_public(sample.replace(orders=sample.orders[1:]))
    assert not is_public(sample.replace(orders=sample.orders[1:], time_value=31))
