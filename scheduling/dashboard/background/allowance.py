"""What one visitor may use outside the queue: for work that cannot be stopped, and for remembered answers."""

import threading
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

import streamlit as st

from scheduling.dashboard.shell.connection import owner

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHES = "own_caches"
_MOST_DOWNLOADS = 3
_lanes: WeakValueDictionary[tuple[str, str], threading.Semaphore] = WeakValueDictionary()
_lock = threading.Lock()


class TooManyDownloadsError(Exception):
    """Streamlit logs it, and tells the browser that the file could not be made."""


def one_at_a_time() -> threading.Semaphore:
    """Hold it during heavy work in a page, so that a visitor with many tabs takes one core."""
    return _lane("page", 1)


def rationed(make: Callable[[], bytes]) -> Callable[[], bytes]:
    """For a download. All are made by one pool of threads, so one too many is refused rather than left to wait."""
    lane = _lane("download", _MOST_DOWNLOADS)

    def make_if_free() -> bytes:
        if not lane.acquire(blocking=False):
            raise TooManyDownloadsError(f"{_MOST_DOWNLOADS} files are already being made for this visitor")
        try:
            return make()
        finally:
            lane.release()

    return make_if_free


def own_cache(size: int) -> Callable[[Function], Function]:
    """Like `lru_cache`, but each session has its own, which no other can flush."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def cached(*arguments: Any) -> Any:
            caches = st.session_state.setdefault(_CACHES, {})
            if function not in caches:
                caches[function] = lru_cache(size)(function)
            return caches[function](*arguments)

        return cast(Function, cached)

    return decorate


def _lane(kind: str, width: int) -> threading.Semaphore:
    name = kind, owner().browser
    with _lock:
        return _lanes.setdefault(name, threading.Semaphore(width))
