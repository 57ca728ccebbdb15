"""Write the pages of docs/reference that follow from the code: `make docs` runs this, and a test compares them."""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import Any, get_args, get_type_hints

import typer.main

from scheduling import api, charts
from scheduling.cli.commands import command
from scheduling.common.case import Case
from scheduling.common.fields import Field, Kind, fields_of
from scheduling.common.records import Record
from scheduling.files.cases.form import form_of
from scheduling.models import DEFAULT_MODEL, MODELS

FOLDER = Path(__file__).with_name("reference")
NOTICE = "<!-- Generated from the code by docs/generate.py. Change the code, then run `make docs`. -->"
WIDTH = 88  # Of a signature that needs no scrolling on the site.


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def docstring(item: Any) -> str:
    """As it stands in the source, with its examples fenced."""
    text = ast.get_docstring(definition(item)) or ""
    return re.sub(r"(?ms)^>>> .*?(?=\n\n|\Z)", lambda example: f"```python\n{example[0]}\n```", text)


def definition(item: Any) -> Any:
    """Read from the source, since each release of Python prints annotations in its own way."""
    return ast.parse(textwrap.dedent(inspect.getsource(item))).body[0]


def call(name: str, arguments: Sequence[str], returns: str = "") -> str:
    line = f"{name}({', '.join(arguments)}){returns}"
    return line if len(line) <= WIDTH else "\n".join([f"{name}(", *(f"    {it}," for it in arguments), f"){returns}"])


def signature(function: Any) -> str:
    node = definition(function)
    typed = {it.arg: it.annotation for it in ast.walk(node.args) if isinstance(it, ast.arg)}
    arguments = []
    for name, it in inspect.signature(function).parameters.items():
        if it.kind is it.KEYWORD_ONLY and "*" not in arguments:
            arguments.append("*")
        if annotation := typed[name]:
            default = "" if it.default is it.empty else f" = {literal(it.default)}"
            arguments.append(f"{'**' * (it.kind is it.VAR_KEYWORD)}{name}: {ast.unparse(annotation)}{default}")
    return call(node.name, arguments, f" -> {ast.unparse(node.returns)}")


def literal(value: object) -> str:
    if isinstance(value, tuple) and len(value) > 2:
        return f"({literal(value[0])}, ...)"
    if isinstance(value, Record):
        return f"{type(value).__name__}()"
    return repr(value.value if isinstance(value, Enum) else value)


def is_ours(kind: object) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith("scheduling")


def reached(hints: Iterable[Any], found: dict[str, Any]) -> dict[str, Any]:
    """Adds to `found` the types of results in `hints`, and those in their fields and methods."""
    for hint in hints:
        reached(get_args(hint), found)
        if is_ours(hint) and not issubclass(hint, Record) and hint.__name__ not in found:
            found[hint.__name__] = hint
            own = {name: it.__annotations__.get("return") for name, it in inspect.getmembers(hint, inspect.isfunction)}
            reached((it for name, it in (get_type_hints(hint) | own).items() if not name.startswith("_")), found)
    return found


def members(kind: type) -> Iterator[str]:
    """A list item for each value, field, property and method, with those that it inherits."""
    if issubclass(kind, Enum):
        yield from (f"- `{it.name} = {it.value!r}`" for it in kind)
        return
    found = {}
    for own in (it for it in reversed(kind.__mro__) if is_ours(it) and it not in (Record, Case)):
        for node in definition(own).body:
            if isinstance(node, ast.AnnAssign) and not issubclass(kind, Record):
                found[ast.unparse(node.target)] = f"`{ast.unparse(node.target)}: {ast.unparse(node.annotation)}`"
            elif isinstance(node, ast.FunctionDef) and node.returns:
                is_property = any("property" in ast.unparse(it) for it in node.decorator_list)
                arguments = re.sub(r"^(self|cls)(, )?", "", ast.unparse(node.args))
                head = f"{node.name}{':' if is_property else f'({arguments}) ->'} {ast.unparse(node.returns)}"
                about = " ".join((ast.get_docstring(node) or "").split())
                found[node.name] = f"`{head}`. {about}" if about else f"`{head}`"
    yield from (f"- {text}" for name, text in found.items() if not name.startswith("_"))


def public_name(name: str, item: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if inspect.isfunction(item):
        yield f"```python\n{signature(item)}\n```"
    elif issubclass(item, Record):
        fields = item.model_fields.items()
        arguments = [key + ("" if it.is_required() else f"={literal(it.default)}") for key, it in fields]
        yield f"```python\n{call(name, ['*', *arguments])}\n```"
    yield docstring(item)
    if inspect.isclass(item):
        yield "\n".join(members(item))


def library() -> Iterator[str]:
    yield "# Library"
    yield (
        "These are the public names of `scheduling` and `scheduling.charts`. "
        "[Use the library](../how-to/use-the-library.md) has examples, and [Fields](fields.md) explains the arguments "
        "of cases. A `Number` is exact: an `int` where it is whole, and otherwise a `Fraction`. "
        "Cases and their parts are immutable, and `replace(**changes)` gives a validated copy."
    )
    names = {name: getattr(api, name) for name in api.__all__}
    classes = {name: it for name, it in names.items() if inspect.isclass(it)}
    groups = {
        "Functions": {name: it for name, it in names.items() if name not in classes},
        "Cases": {name: it for name, it in classes.items() if issubclass(it, Record)},
        "Results and errors": {name: it for name, it in classes.items() if not issubclass(it, Record)},
        "Charts": {name: getattr(charts, name) for name in charts.__all__},
    }
    yield "\n".join(
        f"- **{title}:** {', '.join(f'[`{name}`](#{name.lower()})' for name in group)}"
        for title, group in groups.items()
    )
    for title, group in groups.items():
        yield f"## {title}"
        for name, item in group.items():
            yield from public_name(name, item)
    yield "## Parts of results"
    yield "These cannot be imported from `scheduling`, and their names may change. Their fields stay."
    returned = [get_type_hints(it)["return"] for it in groups["Functions"].values()]
    for name, kind in sorted(reached([*returned, *(it.plan_type for it in MODELS.values())], {}).items()):
        if name not in names:
            yield from public_name(name, kind)


def help_text(item: Any) -> str:
    return re.sub(r"--[a-z][\w.-]*\w( (\d+|true))?", r"`\g<0>`", inspect.cleandoc(item.help or ""))


def option(it: Any) -> tuple[str, str]:
    usage = [it.opts[0]] if it.param_type_name == "option" else []
    usage += [it.metavar] if it.metavar else []
    meaning = help_text(it) + (f" From {it.min:,} to {it.max:,}." if it.max else "")
    if it.required:
        meaning += " *Required.*"
    elif isinstance(it.show_default, str):
        meaning += f" *Default: {it.show_default}.*"
    elif it.default is not None and not it.is_flag:
        meaning += f" *Default:* `{it.default}`"
    return f"`{' '.join(usage)}`", meaning


def commands() -> Iterator[str]:
    root: Any = typer.main.get_command(command)
    header = ("Option", "Meaning")
    yield "# Command"
    yield help_text(root)
    yield "[Answers](answers.md) describes what the commands print and write, and their exit statuses."
    yield table(header, map(option, root.params))
    panels: dict[str, list[Any]] = {}
    for name, each in root.commands.items():
        yield f"## `interstage {name}`"
        yield help_text(each)
        if own := [it for it in each.params if not it.rich_help_panel]:
            yield table(header, map(option, own))
        for panel in dict.fromkeys(it.rich_help_panel for it in each.params if it.rich_help_panel):
            panels[panel] = [it for it in each.params if it.rich_help_panel == panel]
            yield f"It also takes the options under [{panel}](#{panel.lower().replace(' ', '-')})."
        yield each.epilog or ""
    for panel, options in panels.items():
        yield f"## {panel}"
        yield table(header, map(option, options))


def field_table(fields: Iterable[Field], noun: str = "Term", *, has_keys: bool = True) -> str:
    def row(it: Field) -> tuple[str, ...]:
        values = [f"`{key}`" for key in it.choices] or [it.kind.name.lower()]
        value = " or ".join([*values, f"`{it.no_limit}`"] if it.no_limit else values)
        if not it.is_optional:
            value += "; required"
        elif it.default not in (None, "") or it.no_limit:
            default = it.no_limit if it.default is None else it.default
            value += f"; default `{str(default).lower() if it.kind is Kind.FLAG else default}`"
        others = f" *Also read as: {', '.join(it.synonyms)}.*" if it.synonyms else ""
        return it.title + f"<br>`{it.key}`" * has_keys, value, f"{it.help.removesuffix('.')}.{others}"

    return table((noun, "Value", "Meaning"), map(row, fields))


def fields() -> Iterator[str]:
    yield "# Fields"
    yield (
        "These are the terms and columns of each model, with their labels on pages and in workbooks "
        "above their names in a case file. "
        "A duration is a length of time, and a [moment](tables.md#moments) counts from the start. "
        "The terms of a kind of transport are required only if it is on offer. "
        "In a case file, `unlimited` and `none` are written `null`. "
        "[Files](files.md) has the formats, the limits and the few fields that have no label."
    )
    shared = fields_of(Case)
    yield "## Every model"
    yield field_table(shared)
    for name, model in MODELS.items():
        form, in_files = form_of(name), fields_of(model.case_type)
        yield f"## {'Interstage' if name == DEFAULT_MODEL else model.title}"  # Its title is that of its first page.
        scenarios = " or ".join(f"`{it}`" for it in model.scenarios)
        yield f"The `model` is `{name}`, and the scenario is {scenarios}."
        yield field_table(it for it in in_files if it not in shared)
        if others := [replace(it, is_optional=True) for it in form.sheet_terms if it not in in_files]:
            yield field_table(others, "Only in a workbook", has_keys=False)
        for rows in form.tables:
            # A model with matrices lays its case file out otherwise than its sheets.
            place = "" if form.matrices else f" (`{rows.path}` in a case file)"
            yield f"The table **{rows.title}**{place} has a row for each {rows.noun}. {rows.help}".strip()
            yield field_table(rows.fields, "Column", has_keys=not form.matrices)
        if form.matrices:
            yield table(
                ("Matrix", "Kind", "Meaning"), ((it.title, it.kind.name.lower(), it.help) for it in form.matrices)
            )


def pages() -> dict[Path, str]:
    parts = {"library.md": library(), "command.md": commands(), "fields.md": fields()}
    return {FOLDER / name: "\n\n".join(filter(None, (*blocks, NOTICE))) + "\n" for name, blocks in parts.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
