"""The manual's links and names lead somewhere. Its examples run as doctests."""

import pkgutil
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import scheduling
import scheduling.charts

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def html(page):
    return MarkdownIt().enable("table").render(page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"<h\d>(.*?)</h\d>", html(page))
    return {re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link and picture, as its file and its anchor."""
    for target in re.findall(r'<(?:a href|img src)="(?!\w+:)(.*?)"', html(page)):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_anchor_resolves(page):
    broken = [(to, anchor) for to, anchor in links(page) if not to.exists() or (anchor and anchor not in anchors(to))]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) - {file for file, _ in links(PAGES[0])} == set()


def test_the_library_page_has_every_public_name():
    named = set(re.findall(r"<code>(\w+)</code>", html(ROOT / "docs/library.md")))
    assert {*scheduling.__all__, *scheduling.charts.__all__} - named == set()


def test_the_functions_that_cover_the_papers_exist():
    sections = (ROOT / "docs/papers.md").read_text(encoding="utf-8").split("Names are under `")[1:]
    assert sections
    for section in sections:
        package = section.partition("`")[0]
        second_column = " ".join(re.findall(r"^\|.*?\|(.*?)\|", section, re.MULTILINE))
        names = re.findall(r"`(.*?)`", second_column)
        assert names
        for name in names:
            pkgutil.resolve_name(f"{package}.{name}")  # Raises for a name that is gone.
