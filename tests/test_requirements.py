"""Nothing may need a compiler, so each system is asked only for releases that have wheels for it."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PINS = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]
RANGES = list(map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]))
INTEL_MAC = ("darwin", "x86_64")
SYSTEMS = [INTEL_MAC, ("darwin", "arm64"), ("linux", "x86_64"), ("linux", "aarch64"), ("win32", "AMD64")]


def asked_for(requirements, system, python):
    environment = {
        "sys_platform": system[0],
        "platform_machine": system[1],
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    return [it for it in requirements if not it.marker or it.marker.evaluate(environment)]


def pins(system, python):
    return {pin.name: next(iter(pin.specifier)).version for pin in asked_for(PINS, system, python)}


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("python", ["3.11", "3.14", "3.15"])
def test_the_pins_fit_the_project(system, python):
    pinned = pins(system, python)
    assert [it for it in asked_for(RANGES, system, python) if pinned[it.name] not in it.specifier] == []
    assert ("ortools" in pinned) == (python != "3.15")
    assert ("numba" in pinned) == (system != INTEL_MAC or python == "3.11")


def test_an_intel_mac_gets_the_last_numba_with_wheels_for_it():
    assert pins(INTEL_MAC, "3.13")["numba"].startswith("0.62.")


def test_x64_python_on_windows_on_arm_gets_everything():
    """From 3.12 it reports the processor as ARM64, so a marker for native Python would hit it too."""
    assert pins(("win32", "ARM64"), "3.13") == pins(("win32", "AMD64"), "3.13")
