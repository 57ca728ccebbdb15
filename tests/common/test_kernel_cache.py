"""Whatever is wrong with numba's cache, a child compiles and the process that solves only loads."""

import os
import shutil
import subprocess
import sys

import pytest

pytest.importorskip("numba")

# One tiny kernel stands for the real ones, which take minutes to compile.
PROGRAM = """
import subprocess, sys
from scheduling.common import kernel
from scheduling.common.control import Control

def double(stop: kernel.Ints, number: int) -> int:
    return 2 * number

def compile_in_child():
    print("solves wait" if kernel._loading.is_set() else "child", flush=True)
    if "failing" not in sys.argv:
        subprocess.run([sys.executable, __file__, "child"], check=True)

run = kernel.kernel(double)
kernel._KERNEL_MODULES, kernel._compile_in_child = (), compile_in_child
if "child" in sys.argv:
    kernel.fill_cache()
else:
    kernel.warm_up(wait=True)
    print("loaded" if kernel._compiled[double].stats.cache_hits else "compiled", run(Control(1), 21))
"""


def start(folder, *arguments, **settings):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache"), **settings}
    command = [sys.executable, folder / "program.py", *arguments]
    return subprocess.check_output(command, env=environment, text=True).splitlines()


@pytest.fixture(scope="module")
def filled_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    (folder / "program.py").write_text(PROGRAM)
    assert start(folder) == ["child", "loaded 42"]
    shutil.copytree(folder / "cache", folder / "filled")
    return folder


@pytest.fixture
def filled(filled_once):
    shutil.rmtree(filled_once / "cache")
    shutil.copytree(filled_once / "filled", filled_once / "cache")
    return filled_once


def test_another_cpu_gets_its_code_from_a_child_and_the_first_keeps_its_own(filled):
    assert start(filled, NUMBA_CPU_NAME="generic") == ["child", "loaded 42"]
    assert start(filled) == ["loaded 42"]


@pytest.mark.parametrize("spoil", [os.remove, lambda file: os.truncate(file, 100)], ids=["lost", "cut short"])
def test_a_child_replaces_spoilt_code(filled, spoil):
    [code] = filled.glob("cache/*/*.nbc")
    spoil(code)
    assert start(filled) == ["child", "loaded 42"]


def test_code_without_its_stamp_is_not_trusted_even_when_the_child_fails(filled):
    [stamp] = filled.glob("cache/*/*.ready")
    stamp.unlink()
    assert start(filled, "failing") == ["child", "compiled 42"]
