"""What programs and links rely on. promises.txt lists it, one promise a line; lines may be added, never removed.

After adding to the API on purpose, append the lines that the second test prints.
"""

import dataclasses
import inspect
import re
from enum import Enum
from pathlib import Path

import pytest
import typer.main
from pydantic import BaseModel

import scheduling
import scheduling.charts
from scheduling.cli.commands import command
from scheduling.files.answers import answer
from scheduling.files.samples import samples
from scheduling.solving import scenarios_of

ROOT = Path(__file__).parents[1]
SMALL_SAMPLES = {
    "interstage": "five_orders",
    "deadlines": "five_orders",
    "rounds": "four_orders",
    "routing": "two_orders",
    "timetable": "heaviest_first",
}


def arguments(name, function):
    yield name
    for position, it in enumerate(inspect.signature(function).parameters.values()):
        place = "" if it.kind is it.KEYWORD_ONLY else f" at {position}"
        yield f"{name}({it.name}{place}{'' if it.default is it.empty else ', optional'})"


def members(name, kind):
    yield name
    if issubclass(kind, Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
        return
    if issubclass(kind, BaseModel):
        for field, about in kind.model_fields.items():
            yield f"{name}.{field} saved as {about.alias or field}{'' if about.is_required() else ', optional'}"
    elif dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind))
    for own in (base for base in kind.__mro__ if base.__module__.startswith("scheduling")):
        for member, value in vars(own).items():
            if not member.startswith("_") and isinstance(value, property):
                yield f"{name}.{member}"
            elif not member.startswith("_") and inspect.isfunction(value):
                yield from arguments(f"{name}.{member}", value)


def library():
    for module in (scheduling, scheduling.charts):
        for name in module.__all__:
            value = getattr(module, name)
            yield from (members if inspect.isclass(value) else arguments)(f"{module.__name__}.{name}", value)


def flags():
    for name, subcommand in typer.main.get_command(command).commands.items():
        yield f"interstage {name}"
        yield from (f"interstage {name} {flag}" for it in subcommand.params for flag in it.opts if flag[0] == "-")


def keys(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(f"{path}.{key}", item)
    elif isinstance(value, list) and value:
        yield from keys(f"{path}[]", value[0])


def answers():
    for model, sample in SMALL_SAMPLES.items():
        case = samples(model)[sample]
        for scenario in scenarios_of(case):
            yield from keys(
                f"answer {model} {scenario} ", answer(case, scheduling.solve(case, scenario, time_limit=120))
            )


def addresses():
    for page in ROOT.glob("pages/*.py"):
        yield f"page /{page.stem.replace('overview', '').replace('provider', '3pl').replace('_', '-')}"
    for source in (*ROOT.glob("pages/*.py"), *ROOT.glob("scheduling/dashboard/**/*.py")):
        yield from (f"link setting {name}" for name in re.findall(r'Setting\(\s*"([\w-]+)"', source.read_text("utf-8")))


@pytest.fixture(scope="module")
def offered():
    return {*library(), *flags(), *answers(), *addresses()}


@pytest.fixture(scope="module")
def promised():
    return set(Path(__file__).with_name("promises.txt").read_text("utf-8").splitlines())


def test_every_promise_is_kept(offered, promised):
    assert not promised - offered, "\n".join(sorted(promised - offered))


def test_nothing_becomes_public_by_accident(offered, promised):
    assert not offered - promised, "\n".join(sorted(offered - promised))
