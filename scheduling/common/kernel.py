"""Hot loops that run as plain Python until their compiled form is ready, so that no solve waits for numba.

Both forms give the same answers. The first compilation runs in a child process, which fills numba's cache without
holding this process's interpreter lock: `python -m scheduling.common` does it ahead of time. Without numba they stay
plain Python.
"""

import atexit
import contextlib
import hashlib
import importlib
import inspect
import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Concatenate, ParamSpec, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.process_lock import one_at_a_time

Ints = Annotated[NDArray[np.int64], 1]
Grid = Annotated[NDArray[np.int64], 2]
# An array of a `record_type`. A kernel that takes one names the type: `Annotated[Records, ROW]`.
Records = Annotated[NDArray[np.void], 1]
# A view into such an array, which compiled code does not keep alive for it.
Record = np.void

_P = ParamSpec("_P")
_R = TypeVar("_R")
_F = TypeVar("_F", bound=Callable[..., Any])
_Dispatchers = dict[Callable[..., Any], Any]

_PACKAGE = "scheduling.common"
# Importing these reaches every kernel. A type that a kernel takes must be in a file with a kernel or a helper.
_KERNEL_MODULES = (
    "interstage.solvers.annealing",
    "interstage.solvers.delivery.labels",
    "interstage.solvers.delivery.splits",
    "interstage.solvers.front.knapsack_walk",
    "interstage.solvers.front.trip_model.tree",
    "interstage.solvers.front.trip_search",
    "interstage.solvers.offer.covering",
    "interstage.solvers.offer.seating",
    "interstage.solvers.resequencing",
    "outbound.deadlines.carlier",
    "outbound.deadlines.seats",
    "outbound.routing.annealing",
)
# Loading compiled code takes about a second, which the smallest cases never earn back.
_SECONDS_BEFORE_COMPILING = 0.15
_SECONDS_TO_SPARE_FOR_LOADING = 2.0
_DAMAGED_CACHE = (EOFError, pickle.UnpicklingError)

_helpers: dict[Callable[..., Any], dict[str, bool]] = {}  # With their options for numba.
_loops: dict[Callable[..., Any], Callable[..., Any]] = {}  # What is compiled in place of a helper, if not itself.
_kernels: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
_started = threading.Lock()
_loading = threading.Event()
_finished = threading.Event()
_interpreted_seconds = 0.0


def record_type(*fields: str) -> np.dtype[np.void]:
    """Whole numbers by name, `row["cost"]`, as fast in a kernel as the columns of a grid."""
    return np.dtype([(field, np.int64) for field in fields], align=True)


def helper(function: _F) -> _F:
    """Mark a function that kernels call."""
    _helpers[function] = {}
    return function


def allocation_free(function: _F) -> _F:
    """Mark a helper or kernel that returns no array, and in which none is made, not even by the helpers that it calls.

    They are all compiled without reference counts, which would cost more than a small step over a tuple of arrays.
    """
    _helpers[function] = {"_nrt": False}
    return function


def compiled_as(loop: _F) -> Callable[[_F], _F]:
    """Mark a step over long rows that uses NumPy, which is fast as plain Python. `loop` does the same when compiled."""

    def mark(function: _F) -> _F:
        _loops[function] = loop
        return allocation_free(function)

    return mark


def is_compiled() -> bool:
    return bool(_compiled) and _finished.is_set()


def kernel(function: Callable[Concatenate[Ints, _P], _R]) -> Callable[Concatenate[Control, _P], _R]:
    """Mark a hot loop. It polls its first argument, `stop[0]`; callers pass a `Control` in its place.

    A kernel must be safe to abandon and run again, which happens when its compiled form arrives during a call.
    """
    _kernels.append(function)

    def run(control: Control, /, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        if function not in _compiled:
            poll: Any = _InterpretedStop(control, function)
            try:
                return function(poll, *args, **kwargs)
            except _CompiledFormArrivedError:
                pass
            finally:
                poll.count_time()
        result: _R = _compiled[function](control.flag, *args, **kwargs)
        return result

    return run


def warm_up(wait: bool = False) -> None:
    """Start to prepare the compiled kernels in the background."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_prepare, name="kernel-loader", daemon=True).start()
        atexit.register(_let_loading_end)
    if wait:
        _finished.wait()


def put_off_warm_up(seconds: float) -> None:
    """Let kernels run so much longer as plain Python before they start the warm-up themselves."""
    global _interpreted_seconds
    _interpreted_seconds -= seconds


def is_warming_up() -> bool:
    """Whether kernels run slowly for now, because their compiled forms are on the way."""
    return _started.locked() and not _finished.is_set()


def _let_loading_end() -> None:
    """LLVM can crash a process that exits while it works."""
    deadline = time.monotonic() + _SECONDS_TO_SPARE_FOR_LOADING
    while _loading.is_set() and time.monotonic() < deadline:
        time.sleep(0.01)


class _CompiledFormArrivedError(Exception):
    pass


class _InterpretedStop:
    """Stands in for the stop flag while a kernel runs as plain Python."""

    def __init__(self, control: Control, function: Callable[..., Any]) -> None:
        self._control = control
        self._function = function
        self._since = time.thread_time()

    def count_time(self) -> None:
        global _interpreted_seconds
        now = time.thread_time()
        _interpreted_seconds += now - self._since
        self._since = now
        if _interpreted_seconds > _SECONDS_BEFORE_COMPILING:
            warm_up()

    def __getitem__(self, _: int) -> bool:
        self.count_time()
        # A busy interpreter would slow the loader many times over, so stand aside for it.
        while _loading.is_set() and self._control.remaining > _SECONDS_TO_SPARE_FOR_LOADING:
            time.sleep(0.01)
        if self._function in _compiled:
            raise _CompiledFormArrivedError
        return self._control.stopped


def _prepare() -> None:
    try:
        _loading.set()
        if not _has_numba():
            return
        dispatchers, stamp = _dispatchers()
        if stamp:
            if _load(dispatchers, stamp):
                return
            _compile_in_child()
            if _load(dispatchers, stamp):
                return
        _loading.clear()
        _compile_here(dispatchers, stamp)
    except Exception:
        logging.getLogger(__name__).warning("The solvers could not be compiled and run slowly.", exc_info=True)
    finally:
        _loading.clear()
        _finished.set()


def _has_numba() -> bool:
    try:
        importlib.import_module("numba")
    except ImportError as error:
        logging.getLogger(__name__).warning("The solvers run slowly, as numba could not be loaded: %s", error)
        return False
    return True


def _dispatchers() -> tuple[_Dispatchers, Path | None]:
    """numba's wrapper for each kernel, and the file whose presence says that the cache holds no outdated code.

    numba misses changes to helpers in other files. Whether the cache is complete, for this CPU, only numba can say.
    """
    import numba
    from numba.extending import overload

    modules = [importlib.import_module(f"scheduling.{name}") for name in _KERNEL_MODULES]
    always = {"no_cfunc_wrapper": True}  # Nothing is called from C, and that wrapper is a second copy to compile.
    for function, chosen in _helpers.items():
        # A call would copy every array of the tuples that a small step takes.
        register = overload(function, {"forceinline": True, **always, **chosen}, strict=False)
        register(_for_any_types(_loops.get(function, function)))
    options = {function: {"nogil": True, **always, **_helpers.get(function, {})} for function in _kernels}
    try:
        dispatchers = {function: numba.njit(cache=True, **options[function])(function) for function in _kernels}
    except RuntimeError:  # No folder is writable.
        return {function: numba.njit(**options[function])(function) for function in _kernels}, None
    sources: list[Any] = [*modules, *_kernels, *_helpers]
    files = sorted(set(map(inspect.getfile, sources)))
    versions = [numba.__version__, sys.version, *(os.stat(file).st_mtime for file in files)]
    digest = hashlib.sha256(repr(versions).encode()).hexdigest()[:16]
    # Each folder of kernels has its own cache. Every process must pick the same one, whatever it imported first.
    folder = min(dispatcher.stats.cache_path for dispatcher in dispatchers.values())
    return dispatchers, Path(folder, f"kernels-{digest}.ready")


def _for_any_types(function: _F) -> Callable[..., _F]:
    return lambda *_, **__: function


class _NotInCacheError(Exception):
    pass


def _load(dispatchers: _Dispatchers, stamp: Path) -> bool:
    """Whether the cache had every kernel. Solves stand aside meanwhile, so numba is stopped before it compiles."""
    from numba.core import event

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, compilation: Any) -> None:
            if compilation.data["dispatcher"] in dispatchers.values():
                raise _NotInCacheError

        def on_end(self, compilation: Any) -> None:
            pass

    try:
        _loading.set()
        if not stamp.exists():
            return False
        with event.install_listener("numba:compile", Refusal()):
            _load_or_compile(dispatchers)
    except (_NotInCacheError, *_DAMAGED_CACHE):
        return False
    finally:
        _loading.clear()
    return True


def _compile_here(dispatchers: _Dispatchers, stamp: Path | None) -> None:
    """Add to a current cache, which other CPUs may share. Start an outdated or damaged one anew."""
    if stamp and stamp.exists():
        with contextlib.suppress(*_DAMAGED_CACHE):
            _load_or_compile(dispatchers)
    for dispatcher in _pending(dispatchers).values():
        dispatcher.recompile()  # Empties its cache.
    _load_or_compile(dispatchers)
    if stamp:
        stamp.touch()


def _pending(dispatchers: _Dispatchers) -> _Dispatchers:
    return {function: dispatcher for function, dispatcher in dispatchers.items() if function not in _compiled}


def _load_or_compile(dispatchers: _Dispatchers) -> None:
    for function, dispatcher in _pending(dispatchers).items():
        hints = get_type_hints(function, include_extras=True)
        dispatcher.compile(tuple(_numba_type(hints[name]) for name in inspect.signature(function).parameters))
        dispatcher.disable_compile()
        _compiled[function] = dispatcher


def _numba_type(hint: Any) -> Any:
    from numba import from_dtype, types

    if hint is int:
        return types.int64
    if hasattr(hint, "_fields"):
        fields = get_type_hints(hint, include_extras=True).values()
        return types.BaseTuple.from_types([_numba_type(field) for field in fields], hint)
    dimensions, *record = hint.__metadata__
    return types.Array(from_dtype(*record) if record else types.int64, dimensions, "C")


def _compile_in_child() -> None:
    # The child outlives a short command on purpose, so that the next command finds the cache filled.
    quiet = subprocess.DEVNULL
    root = Path(__file__).parents[_PACKAGE.count(".") + 1]
    subprocess.run([sys.executable, "-m", _PACKAGE], cwd=root, stdin=quiet, stdout=quiet, stderr=quiet, check=False)


def fill_cache() -> None:
    """Compile every kernel into numba's cache, unless that is done."""
    if _has_numba():
        dispatchers, stamp = _dispatchers()
        if stamp:
            with one_at_a_time(stamp.with_name("kernels.lock")):
                _compile_here(dispatchers, stamp)
