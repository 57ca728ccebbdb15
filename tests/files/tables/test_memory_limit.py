"""The limit is real on the system that runs the tests. The calls of the other two systems meet stand-ins."""

import ctypes
import io
import struct
import subprocess
import sys
from unittest.mock import Mock

import pytest
import xlsxwriter

from scheduling.files.sheets.workbooks import memory_limit

LIMIT = 200 * 2**20
# The system's call, answered from /proc at the offset that <sys/resource.h> gives the footprint.
AS_MACOS = """
import ctypes, mmap, pathlib, types
def proc_pid_rusage(process, flavor, usage):
    pages = int(pathlib.Path(f"/proc/{process}/statm").read_text().split()[1])
    ctypes.c_uint64.from_buffer(usage._obj, 72).value = pages * mmap.PAGESIZE
ctypes.CDLL = lambda path: types.SimpleNamespace(proc_pid_rusage=proc_pid_rusage)
sys.platform = "darwin"
"""
ONLY_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="The stand-in reads /proc.")
on_each_system = pytest.mark.parametrize(
    "system", [pytest.param("", id="this system"), pytest.param(AS_MACOS, id="as macOS", marks=ONLY_LINUX)]
)


def run_limited(system, work, content=b""):
    """Loads the module by its path, so without the package."""
    start = f"import runpy, sys\nlimit_memory = runpy.run_path({memory_limit.__file__!r})['limit_memory']"
    program = f"{start}\n{system}\nlimit_memory({LIMIT})\n{work}"
    return subprocess.run([sys.executable, "-I", "-c", program], input=content, capture_output=True, timeout=60)


@on_each_system
def test_work_within_the_limit_keeps_its_input_and_output(system):
    run = run_limited(system, "held = b'x' * 2**25; print(sys.stdin.read(), end='')", b"cells")
    assert (run.returncode, run.stdout, run.stderr) == (0, b"cells", b"")


@on_each_system
@pytest.mark.parametrize("work", ["b'x' * 2**30", "[str(number) for number in range(10**7)]"])
def test_work_past_the_limit_ends_with_the_word_memory(system, work):
    run = run_limited(system, f"held = {work}")
    assert run.returncode
    assert b"memory" in run.stderr


@on_each_system
def test_the_native_parser_is_held_to_the_limit(system):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(30_000, 1_000, 1)
    work = (
        "import python_calamine; python_calamine.load_workbook(io.BytesIO(content)).get_sheet_by_index(0).to_python()"
    )
    run = run_limited(system, f"import io; content = sys.stdin.buffer.read(); {work}", content.getvalue())
    assert run.returncode
    assert b"memory" in run.stderr


@on_each_system
def test_another_failure_is_not_blamed_on_memory(system):
    run = run_limited(system, "raise ValueError('damaged')")
    assert b"ValueError: damaged" in run.stderr
    assert b"memory" not in run.stderr.lower()


@ONLY_LINUX
def test_a_lower_limit_from_outside_stays():
    lower = f"import resource; resource.setrlimit(resource.RLIMIT_AS, ({LIMIT // 2}, {LIMIT // 2}))"
    assert int(run_limited(lower, "print(resource.getrlimit(resource.RLIMIT_AS)[0])").stdout) == LIMIT // 2


def test_windows_gets_a_job_with_the_limit_where_its_headers_put_it(monkeypatch):
    kernel32 = Mock(**{"CreateJobObjectW.return_value": 2**40, "GetCurrentProcess.return_value": 2**64 - 1})
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "WinDLL", lambda name: kernel32, raising=False)
        patch.setattr(sys, "excepthook", sys.excepthook)
        patch.setattr(sys, "platform", "win32")
        memory_limit.limit_memory(LIMIT)
    job, kind, limits, size = kernel32.SetInformationJobObject.call_args.args
    assert (job.value, kind, size) == (2**40, 9, 144)
    assert bytes(limits._obj) == struct.pack("<16xI92xQ24x", 0x100, LIMIT)
    assert [handle.value for handle in kernel32.AssignProcessToJobObject.call_args.args] == [2**40, 2**64 - 1]
