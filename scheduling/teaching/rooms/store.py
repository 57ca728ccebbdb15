"""Rooms in SQLite. A room is a few JSON parts, and a change writes those that differ in one transaction."""

import json
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import count, takewhile
from pathlib import Path
from typing import Any, NamedTuple

from scheduling.common.errors import InvalidInputError, SchedulingError
from scheduling.common.records import Record
from scheduling.teaching.rooms.state import ClassGame, Clock, Pair, Poll, Room, Screen, Setup, Student, Terms

# Each script leads from one schema version to the next. Add to the list, and never change an entry.
_MIGRATIONS = (
    (
        """CREATE TABLE rooms (code TEXT PRIMARY KEY, teacher_key TEXT NOT NULL, projector_key TEXT NOT NULL,
           opener TEXT NOT NULL, changed REAL NOT NULL, revision INTEGER NOT NULL)""",
        """CREATE TABLE parts (code TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE, name TEXT NOT NULL,
           json TEXT NOT NULL, PRIMARY KEY (code, name))""",
    ),
)
SCHEMA_VERSION = len(_MIGRATIONS)
_BUSY_SECONDS = 10


class StoreError(SchedulingError):
    """The rooms cannot be read or written. The message names no path, since visitors see it."""


class Entry(NamedTuple):
    """The keys and `opener` are digests."""

    code: str
    teacher_key: str
    projector_key: str
    opener: str
    changed: float
    revision: int = 0


class Store:
    """The file is made when the first room is added. Several processes can share it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.RLock()
        self._connection: sqlite3.Connection | None = None
        self._loaded: dict[str, tuple[Entry, Room]] = {}

    def entries(self) -> list[Entry]:
        with self._open() as db:
            return [Entry(*row) for row in db.execute("SELECT * FROM rooms")] if db else []

    def read(self, code: str) -> tuple[Entry, Room] | None:
        with self._open() as db:
            row = db and db.execute("SELECT * FROM rooms WHERE code = ?", (code,)).fetchone()
            if not (db and row):
                self._loaded.pop(code, None)
                return None
            if code not in self._loaded or self._loaded[code][0] != row:
                parts = dict(db.execute("SELECT name, json FROM parts WHERE code = ?", (code,)))
                self._loaded[code] = Entry(*row), _room(code, parts)
            return self._loaded[code]

    def add(self, entry: Entry, room: Room) -> None:
        with self._transaction(create=True) as db:
            assert db is not None
            db.execute("INSERT INTO rooms VALUES (?, ?, ?, ?, ?, ?)", entry)
            _write(db, room, {})

    def change(self, code: str, change: Callable[[Room], Room], now: float) -> bool:
        """Whether anything changed. If `change` raises, nothing does."""
        with self._lock:
            with self._transaction() as db:
                if db is None or (found := self.read(code)) is None:
                    return False
                entry, before = found
                if not _write(db, room := change(before), _parts(before)):
                    return False
                entry = entry._replace(changed=now, revision=entry.revision + 1)
                db.execute("UPDATE rooms SET changed = ?, revision = ? WHERE code = ?", (now, entry.revision, code))
            self._loaded[code] = entry, room
            return True

    def delete(self, code: str) -> None:
        with self._open() as db:
            self._loaded.pop(code, None)
            if db:
                db.execute("DELETE FROM rooms WHERE code = ?", (code,))
                db.execute("PRAGMA wal_checkpoint(TRUNCATE)")  # The log still holds the students' names.

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
            self._connection = None

    @contextmanager
    def _transaction(self, *, create: bool = False) -> Iterator[sqlite3.Connection | None]:
        with self._open(create=create) as db:
            if db is None:
                yield None
                return
            with db:
                db.execute("BEGIN IMMEDIATE")
                yield db

    @contextmanager
    def _open(self, *, create: bool = False) -> Iterator[sqlite3.Connection | None]:
        with self._lock:
            try:
                if self._connection is None and (create or self._path.exists()):
                    self._connection = _connect(self._path)
                yield self._connection
            except (sqlite3.Error, OSError) as error:
                cause = error.strerror if isinstance(error, OSError) else error
                hint = "The host can name another folder for them in INTERSTAGE_DATA"
                raise StoreError(f"The rooms cannot be read or saved: {cause}. {hint}") from error


def _connect(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(0o600)
    db = sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)
    try:
        for setting in ("journal_mode = WAL", "foreign_keys = ON", "secure_delete = ON"):
            db.execute(f"PRAGMA {setting}")
        with db:
            db.execute("BEGIN IMMEDIATE")
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version > SCHEMA_VERSION:
                newer = f"The rooms were saved in format {version}, and this version reads format {SCHEMA_VERSION}"
                raise StoreError(f"{newer}; update Interstage")
            for statement in (statement for script in _MIGRATIONS[version:] for statement in script):
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
    except BaseException:
        db.close()
        raise
    return db


def _write(db: sqlite3.Connection, room: Room, before: dict[str, Record]) -> bool:
    """Parts are added and changed, and never dropped."""
    changed = [(name, it) for name, it in _parts(room).items() if it is not before.get(name) and it != before.get(name)]
    rows = [(room.code, name, json.dumps(part.model_dump(mode="json"))) for name, part in changed]
    db.executemany("INSERT OR REPLACE INTO parts VALUES (?, ?, ?)", rows)
    return bool(rows)


def _parts(room: Room) -> dict[str, Record]:
    parts: dict[str, Record] = {"setup": room.setup, "screen": room.screen}
    parts |= {f"student/{at}": student for at, student in enumerate(room.students)}
    parts |= {f"poll/{at}": poll for at, poll in enumerate(room.polls)}
    for number, game in enumerate(room.games):
        parts |= {f"terms/{number}": game.terms, f"clock/{number}": game.clock}
        parts |= {f"pair/{number}/{at}": pair for at, pair in enumerate(game.pairs)}
    return parts


def _room(code: str, parts: dict[str, str]) -> Room:
    def one(kind: type[Record], name: str) -> Any:
        return kind(**json.loads(parts[name], parse_float=Decimal))

    def each(kind: type[Record], prefix: str) -> tuple[Any, ...]:
        return tuple(one(kind, name) for name in takewhile(parts.__contains__, (f"{prefix}/{at}" for at in count())))

    try:
        games = (
            ClassGame(terms, one(Clock, f"clock/{number}"), each(Pair, f"pair/{number}"))
            for number, terms in enumerate(each(Terms, "terms"))
        )
        students, polls = each(Student, "student"), each(Poll, "poll")
        return Room(code, one(Setup, "setup"), students, tuple(games), polls, one(Screen, "screen"))
    except (InvalidInputError, ValueError, KeyError, TypeError) as error:
        raise StoreError("This room is damaged, or was saved by a newer version of Interstage") from error
