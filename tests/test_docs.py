"""The manual's links and names lead somewhere, its reference is current, and its notebook runs."""

import ast
import json
import pkgutil
import re
from functools import cache
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import scheduling
import scheduling.charts
from docs import generate

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
MANUAL = sorted(DOCS.rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
CELLS = json.loads((DOCS / "notebook.ipynb").read_text(encoding="utf-8"))["cells"]


def html(page):
    return MarkdownIt().enable("table").render(page.read_text(encoding="utf-8"))


@cache
def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"<h\d>(.*?)</h\d>", html(page))
    return {re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link and picture, as its file and its anchor."""
    for target in re.findall(r'<(?:a href|img src)="(?!\w+:)(.*?)"', html(page)):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_and_anchor_resolves(page):
    broken = [(to, anchor) for to, anchor in links(page) if not to.exists() or (anchor and anchor not in anchors(to))]
    assert broken == []


def test_the_index_and_the_menu_lead_to_every_page():
    index = DOCS / "index.md"
    assert set(MANUAL) - {index, *(file for file, _ in links(index))} == set()
    menu = re.findall(r"- (\S+\.md)", (ROOT / "mkdocs.yml").read_text(encoding="utf-8"))
    assert sorted(DOCS / page for page in menu) == MANUAL


def test_the_generated_pages_are_up_to_date():
    for path, text in generate.pages().items():
        assert path.read_text(encoding="utf-8") == text, "Run `make docs`, or `python docs/generate.py`."


def test_every_public_name_has_a_description():
    public = [getattr(module, name) for module in (scheduling, scheduling.charts) for name in module.__all__]
    assert [it.__name__ for it in public if not generate.docstring(it)] == []


def test_the_notebook_is_stored_without_outputs():
    assert [cell["id"] for cell in CELLS if cell.get("outputs") or cell.get("execution_count")] == []


def test_the_notebook_goes_from_a_case_to_the_deal(tmp_path, monkeypatch):
    """Its cells are plain Python, so they run without Jupyter. As there, a cell shows its last expression."""
    monkeypatch.chdir(tmp_path)
    names, shown = {}, []
    for cell in (it for it in CELLS if it["cell_type"] == "code"):
        code = ast.parse("".join(cell["source"]))
        last = code.body.pop().value if isinstance(code.body[-1], ast.Expr) else None
        exec(compile(code, cell["id"], "exec"), names)
        if last:
            shown.append(eval(compile(ast.Expression(last), cell["id"], "eval"), names))
    assert [(plan.makespan, plan.cost) for plan in names["together"].front] == [(37, 31), (38, 24), (43, 20)]
    assert names["deal"].saving == 11
    assert [bool(figure.data) for figure in shown] == [True] * 4


def test_the_functions_that_cover_the_papers_exist():
    sections = (DOCS / "explanation/papers.md").read_text(encoding="utf-8").split("Names are under `")[1:]
    assert sections
    for section in sections:
        package = section.partition("`")[0]
        second_column = " ".join(re.findall(r"^\|.*?\|(.*?)\|", section, re.MULTILINE))
        names = re.findall(r"`(.*?)`", second_column)
        assert names
        for name in names:
            pkgutil.resolve_name(f"{package}.{name}")  # Raises for a name that is gone.
