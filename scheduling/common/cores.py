"""Sharing jobs with a second core, while one is free."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import TypeVar

_Result = TypeVar("_Result")

# Each solve has its own thread already. These are shared by all solves of the process.
_spare_cores = threading.Semaphore((os.cpu_count() or 1) - 1)


def run_all(jobs: Sequence[Callable[[], _Result]]) -> list[_Result]:
    """The results in the jobs' order, however the work was shared. Only compiled kernels really run side by side."""
    futures: list[Future[_Result]] = [Future() for _ in jobs]
    waiting = iter(list(zip(jobs, futures, strict=True)))

    def work() -> None:
        for job, future in waiting:
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)

    def help_out() -> None:
        try:
            work()
        finally:
            _spare_cores.release()

    # A pool's threads would keep the process alive until their jobs end.
    if len(jobs) > 1 and _spare_cores.acquire(blocking=False):
        threading.Thread(target=help_out, name="second-core", daemon=True).start()
    work()
    return [future.result() for future in futures]
