"""What programs and links rely on. promises.txt lists it, one promise a line; lines may be added, never removed.

After adding to the API on purpose, append the lines that the second test prints.
"""

import dataclasses
import inspect
import re
from collections.abc import Mapping
from enum import Enum
from functools import cached_property
from pathlib import Path
from types import UnionType
from typing import Annotated, Union, get_args, get_origin, get_type_hints

import pytest
import typer.main
from pydantic import BaseModel

import scheduling
import scheduling.charts
from scheduling.cli.commands import command
from scheduling.files.cases.samples import samples
from scheduling.files.results.answers import answer
from scheduling.solving import scenarios_of

ROOT = Path(__file__).parents[1]
PUBLIC_NAMES = {getattr(scheduling, name): name for name in scheduling.__all__}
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
    yield from reached(f"{name}()", returned(function))


def members(name, kind):
    yield name
    if issubclass(kind, Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
        return
    if issubclass(kind, BaseModel):
        for field, about in kind.model_fields.items():
            yield f"{name}.{field} saved as {about.alias or field}{'' if about.is_required() else ', optional'}"
    else:
        yield from (f"{name}.{field}" for field in fields(kind))
    for field, hint in fields(kind).items():
        yield from reached(f"{name}.{field}", hint)
    for own in filter(is_ours, kind.__mro__):
        for member, value in vars(own).items():
            if not member.startswith("_") and isinstance(value, property | cached_property):
                yield f"{name}.{member}"
                yield from reached(f"{name}.{member}", returned(getattr(value, "fget", None) or value.func))
            elif not member.startswith("_") and inspect.isfunction(value):
                yield from arguments(f"{name}.{member}", value)


def fields(kind):
    """The type of each field, by name."""
    if issubclass(kind, BaseModel):
        return {name: about.annotation for name, about in kind.model_fields.items()}
    names = (
        [it.name for it in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else getattr(kind, "_fields", ())
    )
    return {name: get_type_hints(kind)[name] for name in names if not name.startswith("_")}


def is_ours(kind):
    return inspect.isclass(kind) and kind.__module__.startswith("scheduling")


def returned(function):
    return get_type_hints(function).get("return")


def reached(route, hint):
    """A class with no public name is pinned by the route to it, so it can be moved and renamed."""
    kind = get_origin(hint) or hint
    if not is_ours(kind):
        step = "" if kind in (Union, UnionType, Annotated) else "[]"
        for inner in get_args(hint)[1:] if kind in (dict, Mapping) else get_args(hint):
            yield from reached(route + step, inner)
    elif kind in PUBLIC_NAMES:
        yield f"{route} can be {PUBLIC_NAMES[kind]}"
    else:
        yield from members(route, kind)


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


def results():
    """The JSON answers, and each model's type of `Result.plan`, which only a solve shows."""
    cases = [(model, samples(model)[sample]) for model, sample in SMALL_SAMPLES.items()]
    for model, case in [*cases, ("interstage", scheduling.load_case(ROOT / "tests/files/released/week_1.json"))]:
        for scenario in scenarios_of(case):
            result = scheduling.solve(case, scenario, time_limit=120)
            yield from keys(f"answer {model} {scenario} ", answer(case, result))
            if isinstance(result, scheduling.Result):
                yield from reached(f"scheduling.solve({model} case).plan", type(result.plan))


def addresses():
    for page in ROOT.glob("pages/*.py"):
        yield f"page /{page.stem.replace('overview', '').replace('provider', '3pl').replace('_', '-')}"
    for source in (*ROOT.glob("pages/*.py"), *ROOT.glob("scheduling/dashboard/**/*.py")):
        yield from (f"link setting {name}" for name in re.findall(r'Setting\(\s*"([\w-]+)"', source.read_text("utf-8")))


@pytest.fixture(scope="module")
def offered():
    return {*library(), *flags(), *results(), *addresses()}


@pytest.fixture(scope="module")
def promised():
    return set(Path(__file__).with_name("promises.txt").read_text("utf-8").splitlines())


def test_every_promise_is_kept(offered, promised):
    assert not promised - offered, "\n".join(sorted(promised - offered))


def test_nothing_becomes_public_by_accident(offered, promised):
    assert not offered - promised, "\n".join(sorted(offered - promised))
