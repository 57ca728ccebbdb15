"""The server around the pages: what it sets up at its start, and does while nobody visits."""

import asyncio
import gc
import logging
import threading
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path

import streamlit as st

from scheduling.common.garbage import no_collections
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.teaching.rooms.service import Rooms

# Navigation lives in a script away from pages/: beside that folder, the first deep link on a cold server breaks.
MAIN_SCRIPT = Path(__file__).with_name("main.py")

_log = logging.getLogger(__name__)
_EXPIRY_SECONDS = 3_600
# Downloads are made in the event loop's pool, and wait there for searches. On two cores it would hold six.
_DOWNLOAD_THREADS = 128
# The opening sample is solved in plain Python sooner than the compiled solvers are loaded.
_SAMPLE_SECONDS = 1.0


def keep_expiring(kept: Rooms, has_ended: Callable[[float], bool]) -> None:
    """`has_ended` waits so many seconds for the server's end."""
    while True:
        try:
            kept.expire()
        except Exception as error:  # Everything but the rooms works without the store, and it may be mended.
            _log.warning("Old rooms could not be deleted. %s", error.__cause__ or error)
        if has_ended(_EXPIRY_SECONDS):
            return


def _prepare_first_page() -> None:
    """The slow imports, made while the first browser starts and loads its own scripts."""
    with no_collections():
        import_module("scheduling.common.kernel").put_off_warm_up(_SAMPLE_SECONDS)
        import_module("scheduling.dashboard.shell.frame")
        gc.freeze()  # The modules stay for good.


@asynccontextmanager
async def serving(_: st.App) -> AsyncIterator[None]:
    # Streamlit shows an error itself when a click interrupts our handler, or a script does not compile.
    st.set_option("client.showErrorDetails", "none")
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(_DOWNLOAD_THREADS))
    threading.Thread(target=_prepare_first_page, name="interstage-imports", daemon=True).start()
    ended = threading.Event()
    threading.Thread(target=keep_expiring, args=(rooms(), ended.wait), name="interstage-expiry", daemon=True).start()
    try:
        yield
    finally:
        ended.set()
