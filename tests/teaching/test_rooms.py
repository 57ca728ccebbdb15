import random
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError
from scheduling.teaching.game import Party
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.playing import game_of
from scheduling.teaching.rooms.seat_view import seat_view
from scheduling.teaching.rooms.service import NoAccessError, Rooms, code_of, new_token, projector_secret
from scheduling.teaching.rooms.state import ClassGame, Move, Options, Question, Room, Setup, Solution
from scheduling.teaching.rooms.store import Store, StoreError
from scheduling.teaching.rooms.throttle import Visitor
from scheduling.teaching.stakes import Stakes
from tests.teaching.test_game import solved

HERE = Visitor("session")
QUESTION = Question(lesson=1, title="T", situation="S", choose="C", options=("a", "b"), estimate="E", kind="money")
SOLUTION = Solution(right=(1,), figure=5, start=9, is_proven=True, text="Because")


def setup_of(name="bicycle_frames", *, is_public=False, **options):
    case, together, alone = solved(name)
    return Setup(case=case, stakes=Stakes.of(together, alone), is_public=is_public, options=Options(**options))


class Class:
    """A room on a server whose clock stands still until it is moved."""

    def __init__(self, folder, names=("Ann", "Bo"), setup=None):
        self.now, self.path = 1_000_000.0, folder / "data" / "rooms.sqlite"
        self.restart()
        self.teacher = self.rooms.open(setup or setup_of(), HERE)
        self.seats = [self.join(name) for name in names]

    def restart(self):
        self.rooms = Rooms(Store(self.path), clock=lambda: self.now, draw=random.Random(1))

    def join(self, name):
        return self.rooms.join(code_of(self.teacher), name, HERE)

    def start(self):
        """The seats, manufacturers first."""
        self.rooms.start(self.teacher, len(self.room.games) + 1)
        return sorted(self.seats, key=lambda seat: self.table(seat).party is Party.PROVIDER)

    @property
    def room(self):
        return self.rooms.for_teacher(self.teacher)

    def table(self, seat):
        return self.rooms.seat(seat).table

    def play(self, seat, kind="offer", **move):
        table = self.table(seat)
        self.rooms.play(seat, table.number, table.step, Move(kind=kind, **move))


def test_a_game_is_played_to_a_deal_across_a_restart(tmp_path):
    group = Class(tmp_path)
    maker, carrier = group.start()
    group.play(maker, plan=1, payment=Fraction(100, 3), message=" Take\nit\u202e ")
    before = group.room
    group.restart()
    assert group.room == before
    assert group.table(carrier).game.offers[0].message == "Take it"
    group.play(carrier, "accept")
    table = group.table(maker)
    assert (table.phase, table.game.deal.payment, table.game.best.saving) == ("over", Fraction(100, 3), 490)


def test_nothing_is_written_until_a_room_is_opened(tmp_path):
    rooms = Rooms(Store(tmp_path / "data" / "rooms.sqlite"))
    rooms.expire()
    with pytest.raises(InvalidInputError, match="no room with this code"):
        rooms.join("BCDFGH", "Ann", HERE)
    assert not list(tmp_path.iterdir())


def test_the_same_move_from_two_servers_at_once_counts_once(tmp_path):
    group = Class(tmp_path)
    maker, _ = group.start()
    servers = [Rooms(Store(group.path), clock=lambda: group.now) for _ in range(4)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda rooms: rooms.play(maker, 1, 0, Move(kind="offer")), servers * 2))
    assert len(group.room.game.pairs[0].moves) == 1
    group.rooms.start(group.teacher, 1)
    assert len(group.room.games) == 1


def test_a_double_click_on_join_takes_one_seat(tmp_path):
    group, token = Class(tmp_path, ()), new_token()
    assert len({group.rooms.join(code_of(group.teacher).lower(), "Ann", HERE, token) for _ in range(2)}) == 1
    assert len(group.room.students) == 1


def test_the_timer_stops_in_a_pause_and_added_time_reopens_the_game(tmp_path):
    group = Class(tmp_path, setup=setup_of(minutes=1))
    maker, _ = group.start()
    group.now += 20
    group.rooms.teach(group.teacher, rules.pause)
    group.now += 500
    with pytest.raises(InvalidInputError, match="paused"):
        group.play(maker)
    group.rooms.teach(group.teacher, rules.resume)
    assert group.table(maker).clock.seconds_left(group.now) == 40
    group.now += 40
    with pytest.raises(InvalidInputError, match="run out of time"):
        group.play(maker)
    group.now += 99
    group.rooms.teach(group.teacher, lambda room, now: rules.add_time(room, 60, now))
    group.play(maker)
    assert (group.table(maker).step, group.table(maker).clock.seconds_left(group.now)) == (1, 60)


def test_the_computer_stands_in_for_who_is_gone_until_they_take_the_seat_back(tmp_path):
    group = Class(tmp_path)
    maker, carrier = group.start()
    group.now += 100
    group.play(maker, payment=10_000)
    group.now += 59
    assert group.table(maker).step == 1
    group.now += 1
    assert (group.table(maker).step, group.table(maker).is_partner_computer) == (2, True)
    assert group.table(carrier).is_taken_over
    group.rooms.take_back(carrier)
    group.play(maker, payment=10_000)
    assert group.table(maker).step == 3


def test_latecomers_take_the_computers_seat_and_a_removed_student_is_out(tmp_path):
    group = Class(tmp_path, ["Ann"])
    (ann,) = group.start()
    assert group.table(ann).partner is None
    bo, cy = group.join("Bo"), group.join("Cy")
    assert (group.table(ann).partner, group.table(cy).partner) == ("Bo", None)
    group.rooms.teach(group.teacher, lambda room, now: rules.remove(room, 1, now))
    assert group.table(ann).is_partner_computer
    with pytest.raises(NoAccessError, match="removed"):
        group.rooms.seat(bo)


@pytest.mark.parametrize("name", ["", " \u200b", "ann", "x" * 31])
def test_a_name_is_short_and_of_its_own(tmp_path, name):
    with pytest.raises(InvalidInputError, match="Name"):
        Class(tmp_path).join(name)


def test_each_secret_opens_only_its_own_door_and_none_is_saved(tmp_path):
    group = Class(tmp_path)
    doors = {
        group.teacher: group.rooms.for_teacher,
        projector_secret(group.teacher): group.rooms.for_projector,
        group.seats[0]: group.rooms.seat,
    }
    saved = b"".join(path.read_bytes() for path in group.path.parent.iterdir())
    for own, door in doors.items():
        assert door(own)
        assert own.encode() not in saved
        for other in {*doors, code_of(own), "", "\ud800" * 6} - {own}:
            with pytest.raises(NoAccessError):
                door(other)


def test_wrong_guesses_are_slowed_for_the_guesser_alone(tmp_path):
    group, guesser = Class(tmp_path), Visitor("other", "192.0.2.1")
    for _ in range(5):
        with pytest.raises(InvalidInputError, match="no room"):
            group.rooms.join("222222", "Eve", guesser)
    with pytest.raises(InvalidInputError, match="Wait 10 s"):
        group.rooms.join(code_of(group.teacher), "Eve", guesser)
    assert group.rooms.join(code_of(group.teacher), "Cy", guesser._replace(session="classmate"))
    for session in range(55):
        with pytest.raises(InvalidInputError, match="no room"):
            group.rooms.join("222222", "Eve", guesser._replace(session=str(session)))
    with pytest.raises(InvalidInputError, match="Wait 1 s"):
        group.rooms.join("222222", "Eve", guesser._replace(session="new"))


def test_deleted_and_old_rooms_leave_no_name_behind(tmp_path):
    group = Class(tmp_path, ["Zebedee"])
    other = group.rooms.open(setup_of(), HERE)
    group.rooms.delete(group.teacher)
    assert not any(b"Zebedee" in path.read_bytes() for path in group.path.parent.iterdir())
    group.now += 30 * 86_400 + 1
    with pytest.raises(NoAccessError, match="expired"):
        group.rooms.for_teacher(other)
    assert not group.rooms.store.entries()


def test_a_store_that_cannot_be_used_says_so(tmp_path):
    group = Class(tmp_path)
    with closing(sqlite3.connect(group.path)) as db:
        db.execute("PRAGMA user_version = 99")
    group.restart()
    with pytest.raises(StoreError, match="update Interstage"):
        group.join("Cy")
    with pytest.raises(StoreError, match="INTERSTAGE_DATA"):
        Rooms(Store(group.path / "rooms.sqlite")).open(setup_of(), HERE)


def test_a_room_of_schema_1_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "rooms.sqlite")) as db:
        db.executescript((Path(__file__).parents[1] / "files/released/rooms_1.sql").read_text("utf-8"))
    store = Store(tmp_path / "rooms.sqlite")
    _, room = store.read(store.entries()[0].code)
    game = game_of(room.setup, room.game.terms, room.game.pairs[0])
    assert [student.name for student in room.students] == ["Student 1", "Student 2"]
    assert (game.deal.payment, game.deal.message, game.best.saving) == (Fraction(100, 3), "Take it", 490)
    assert room.poll.votes[0].guess == 7


def test_the_answer_to_a_question_stays_back_until_it_is_revealed(tmp_path):
    group = Class(tmp_path)
    group.rooms.teach(group.teacher, lambda room, _: rules.ask(room, QUESTION, SOLUTION))
    for option in (0, 1):
        group.rooms.vote(group.seats[0], 1, option, 7)
    assert [vote.option for vote in group.room.poll.votes] == [1]
    assert group.rooms.seat(group.seats[0]).ballot.solution is None
    group.rooms.teach(group.teacher, lambda room, _: rules.reveal(room))
    assert group.rooms.seat(group.seats[1]).ballot.solution == SOLUTION
    with pytest.raises(InvalidInputError, match="ended"):
        group.rooms.vote(group.seats[1], 1, 1, None)


def room_with(students, **setup):
    room = Room("CODE", setup_of(**setup))
    for at in range(students):
        room = rules.join(room, f"Student {at}", str(at), 0)
    return room


@given(st.integers(1, 40), st.integers(0, 10**6))
def test_the_next_game_swaps_roles_and_partners(size, seed):
    room, draw = room_with(size, information="half"), random.Random(seed)
    for number in (1, 2):
        room = rules.start(room, number, range(size), 0, draw)
    first, second = room.games
    assert sum(pair.is_private for pair in second.pairs) == (len(second.pairs) + 1) // 2
    for student in range(size):
        (before, role), (after, new_role) = first.place_of(student), second.place_of(student)
        assert new_role is role.other
        assert size < 3 or first.pairs[before].seat(role.other) != second.pairs[after].seat(role)


@pytest.mark.parametrize("name", ["bicycle_frames", "five_orders"])
def test_a_seat_sees_the_same_whatever_the_other_sides_secret_is(name):
    room = rules.start(room_with(2, name=name, is_public=True), 1, range(2), 0, random.Random(1))
    terms, (pair,) = room.game.terms, room.game.pairs
    assert (terms.time_value, 1) != (room.setup.case.time_value, terms.price_factor)
    room = rules.play(room, 1, 0, Move(kind="offer", student=pair.manufacturer.student, plan=1))
    for party, own, secret in (
        (Party.MANUFACTURER, "time_value", "price_factor"),
        (Party.PROVIDER, "price_factor", "time_value"),
    ):

        def view(room, party=party, **change):
            game = ClassGame(terms.replace(**change), room.game.clock, room.game.pairs)
            return repr(seat_view(room.with_game(game), pair.seat(party).student, 0))

        assert view(room, **{secret: 77}) == view(room) != view(room, **{own: 77})
        assert view(rules.end(room), **{secret: 77}) != view(rules.end(room))


@given(st.integers(0, 10**6), st.integers(2, 10))
def test_two_computers_finish_and_neither_loses(seed, rounds):
    room = rules.start(room_with(2, is_public=True, rounds=rounds), 1, range(2), 0, random.Random(seed))
    for student in range(2):
        room = rules.give_to_computer(room, student, 0)
    game = game_of(room.setup, room.game.terms, room.game.pairs[0])
    assert min(game.gains(game.deal).values()) > 0


def test_a_glance_at_a_seat_is_no_sign_of_life(tmp_path):
    group = Class(tmp_path)
    group.now += 61
    assert group.rooms.glance(group.seats[0]).name == "Ann"
    assert not group.rooms.present(group.room)
    assert group.rooms.glance(group.seats[0]) == group.rooms.seat(group.seats[0])
    assert group.rooms.present(group.room) == {0}
