"""Where instances are solved: in this process, on the local cores, or on a Dask cluster."""

import logging
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import islice

import loky

from scheduling.common.errors import InvalidInputError
from scheduling.study.design import Instance
from scheduling.study.measuring import Row, measure_all

_INSTANCES_IN_A_TASK = 5
_TASKS_IN_FLIGHT = 256
# A process takes seconds to start, which a few small instances never earn back.
_ORDERS_WORTH_A_PROCESS = 2_000
_IDLE_SECONDS = 30  # After which the workers of a killed run end by themselves.
_CONNECT_SECONDS = 10
_SECONDS_FOR_A_FIRST_WORKER = 60


def solve_instances(
    instances: Sequence[Instance],
    time_limit: float,
    on_rows: Callable[[list[Row]], None],
    stop: threading.Event,
    workers: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Pass on rows as they are ready, in any order. What is under way at a stop is dropped, never passed on."""
    if scheduler is None and workers is None:
        workers = min(loky.cpu_count(), 1 + sum(it.orders for it in instances) // _ORDERS_WORTH_A_PROCESS)
    if scheduler is None and workers == 1:
        for instance in instances:
            rows = measure_all([instance], time_limit, stop)
            if stop.is_set():
                return
            on_rows(rows)
        return
    tasks = (instances[at : at + _INSTANCES_IN_A_TASK] for at in range(0, len(instances), _INSTANCES_IN_A_TASK))
    running: set[Future[list[Row]]] = set()
    with _local_cores(workers) if scheduler is None else _cluster(scheduler, stop) as (executor, is_alive):
        while not stop.is_set():
            more = islice(tasks, _TASKS_IN_FLIGHT - len(running))
            running |= {executor.submit(measure_all, task, time_limit) for task in more}
            if not running:
                return
            done, running = wait(running, timeout=0.1, return_when=FIRST_COMPLETED)
            if not is_alive():
                raise BrokenExecutor
            for future in done:
                on_rows(future.result())


def _ignore_ctrl_c() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _local_cores(workers: int | None) -> Iterator[tuple[Executor, Callable[[], bool]]]:
    # Unlike multiprocessing, loky does not run the main script again, which under Streamlit is the dashboard.
    executor = loky.ProcessPoolExecutor(workers, timeout=_IDLE_SECONDS, initializer=_ignore_ctrl_c)
    try:
        yield executor, lambda: True
    except BrokenExecutor:
        raise InvalidInputError.at("workers", "a process was ended from outside; start again to resume") from None
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def _cluster(address: str, stop: threading.Event) -> Iterator[tuple[Executor, Callable[[], bool]]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        cause = 'a cluster needs Dask. Install the extra, in the project\'s folder: pip install ".[dask]"'
        raise InvalidInputError.at("scheduler", cause) from None
    # Dask logs a traceback for each fault that is put in words below.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    place = f"scheduler {address}"
    try:
        if not address.strip():
            raise ValueError
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        cause = f"no answer within {_CONNECT_SECONDS} s; check the address, and that `dask scheduler` runs there"
        raise InvalidInputError.at(place, cause) from None
    except (ValueError, TypeError):
        raise InvalidInputError.at(place, "expected an address such as tcp://127.0.0.1:8786") from None
    try:
        for _ in range(_SECONDS_FOR_A_FIRST_WORKER):
            if client.nthreads() or stop.wait(1):
                break
        else:
            raise InvalidInputError.at(place, f"it has no workers; start some with `dask worker {address}`")
        if not all(client.run(find_spec, "scheduling").values()):
            raise InvalidInputError.at(place, "a worker lacks Interstage; install the same version on each")
        yield client.get_executor(pure=False), lambda: client.status == "running"
    except (BrokenExecutor, CancelledError, KilledWorker, OSError):
        raise InvalidInputError.at(place, "the cluster was lost; start again to resume") from None
    finally:
        client.close()
