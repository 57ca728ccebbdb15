"""A limit on the memory of this process, on Linux, macOS and Windows. It imports only the standard library."""

import ctypes
import os
import signal
import sys
import time
from collections.abc import Callable
from types import TracebackType

_MESSAGE = b"The memory limit was reached.\n"
_SECONDS_BETWEEN_LOOKS = 0.005

_JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
_JOB_OBJECT_LIMIT_PROCESS_MEMORY = 0x100
_RUSAGE_INFO_V0 = 0


def limit_memory(most_bytes: int) -> None:
    """Past `most_bytes`, this process fails with "memory" on standard error, unless it catches the `MemoryError`.

    Call it at the start of a process of its own, before any thread.
    """
    sys.excepthook = _report
    if sys.platform == "win32":
        _join_limited_job(ctypes.WinDLL("kernel32"), most_bytes)
    else:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # Native code aborts when it is refused memory.
        if sys.platform == "darwin":  # macOS does not enforce RLIMIT_AS.
            _fork_watcher(_footprint_on_macos(), most_bytes)
        else:
            inherited, _ = resource.getrlimit(resource.RLIMIT_AS)
            most = most_bytes if inherited == resource.RLIM_INFINITY else min(most_bytes, inherited)
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    if issubclass(kind, MemoryError):  # There may be no room left to print a traceback.
        os.write(2, _MESSAGE)
        os._exit(1)
    sys.__excepthook__(kind, error, traceback)


class _BasicJobLimits(ctypes.Structure):
    """Windows's JOBOBJECT_BASIC_LIMIT_INFORMATION."""

    _fields_ = (
        ("user_time_limits", ctypes.c_int64 * 2),
        ("limit_flags", ctypes.c_uint32),
        ("working_set_sizes", ctypes.c_size_t * 2),
        ("active_process_limit", ctypes.c_uint32),
        ("affinity", ctypes.c_size_t),
        ("priority_and_scheduling_classes", ctypes.c_uint32 * 2),
    )


class _JobLimits(ctypes.Structure):
    """Windows's JOBOBJECT_EXTENDED_LIMIT_INFORMATION."""

    _fields_ = (
        ("basic", _BasicJobLimits),
        ("io_counters", ctypes.c_uint64 * 6),
        ("process_memory_limit", ctypes.c_size_t),
        ("job_memory_limit", ctypes.c_size_t),
        ("peaks", ctypes.c_size_t * 2),
    )


def _join_limited_job(kernel32: ctypes.CDLL, most_bytes: int) -> None:
    """Windows then refuses allocations past the limit. Where a sandbox forbids jobs, the process goes on without."""
    # A handle is as wide as a pointer, and ctypes would cut it to an int.
    kernel32.CreateJobObjectW.restype = kernel32.GetCurrentProcess.restype = ctypes.c_void_p
    job = ctypes.c_void_p(kernel32.CreateJobObjectW(None, None))
    limits = _JobLimits(_BasicJobLimits(limit_flags=_JOB_OBJECT_LIMIT_PROCESS_MEMORY), process_memory_limit=most_bytes)
    kernel32.SetInformationJobObject(
        job, _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
    )
    kernel32.AssignProcessToJobObject(job, ctypes.c_void_p(kernel32.GetCurrentProcess()))


class _Usage(ctypes.Structure):
    """macOS's rusage_info_v0."""

    _fields_ = (
        ("uuid", ctypes.c_uint8 * 16),
        ("times_wakeups_and_pageins", ctypes.c_uint64 * 5),
        ("wired_and_resident_sizes", ctypes.c_uint64 * 2),
        ("physical_footprint", ctypes.c_uint64),
        ("start_and_exit_times", ctypes.c_uint64 * 2),
    )


def _footprint_on_macos() -> Callable[[int], int]:
    """Gives the bytes that a process holds. Unlike its resident size, that counts pages that macOS has compressed."""
    read_usage = ctypes.CDLL("/usr/lib/libSystem.B.dylib").proc_pid_rusage  # Not safe to load after a fork.

    def footprint(process: int) -> int:
        usage = _Usage()
        read_usage(process, _RUSAGE_INFO_V0, ctypes.byref(usage))
        return int(usage.physical_footprint)

    return footprint


def _fork_watcher(footprint: Callable[[int], int], most_bytes: int) -> None:
    """A thread would not do: native code can hold the interpreter lock while it allocates."""
    watched = os.getpid()
    if os.fork():
        return
    try:
        os.closerange(0, 2)
        while os.getppid() == watched:
            if footprint(watched) > most_bytes:
                os.write(2, _MESSAGE)
                os.kill(watched, signal.SIGKILL)
                break
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    finally:
        os._exit(0)
