"""A lock between processes. SQLite has one on every system, and it ends with the process that holds it."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

_SECONDS_OF_PATIENCE = 3_600


@contextmanager
def one_at_a_time(path: Path) -> Iterator[None]:
    """Wait for whoever holds the file. Where it cannot be locked, the work is done without."""
    with ExitStack() as held:
        with suppress(sqlite3.Error):
            held.enter_context(closing(sqlite3.connect(path, timeout=_SECONDS_OF_PATIENCE))).execute("BEGIN EXCLUSIVE")
        yield
