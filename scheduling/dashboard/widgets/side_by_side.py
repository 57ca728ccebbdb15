"""A table with a column for each thing compared. Its text wraps, and on a phone it scrolls sideways."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

import streamlit as st

from scheduling.dashboard.widgets.text import unbroken
from scheduling.wording.variants import Cell

_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text()}</style>"


def side_by_side(
    titles: Sequence[str], rows: Mapping[str, Sequence[Cell | str]], marks: Sequence[tuple[str, str]] = ()
) -> None:
    """`marks` are the colour and the sign that each column has in a chart."""
    signs = [f'<span style="color:{colour}" aria-hidden="true">{sign}</span> ' for colour, sign in marks]
    head = "".join(f'<th scope="col">{signs[i] if signs else ""}{escape(title)}</th>' for i, title in enumerate(titles))
    body = "".join(
        f'<tr><th scope="row">{escape(title)}</th>{"".join(f"<td>{_content(cell)}</td>" for cell in cells)}</tr>'
        for title, cells in rows.items()
    )
    table = (
        f'<table style="--columns:{len(titles)}"><thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table>'
    )
    st.html(f'<div class="side-by-side" tabindex="0">{_STYLE}{table}</div>')


def _content(cell: Cell | str) -> str:
    if isinstance(cell, str):
        return _text(cell)
    changes = (f'<span class="{"better" if good else "worse"}">{_text(words)}</span>' for words, good in cell.changes)
    notes = (" ".join(changes), _text(cell.note))
    text = f"<b>{_text(cell.text)}</b>" if cell.stands_out else _text(cell.text)
    return text + "".join(f"<small>{note}</small>" for note in notes if note)


def _text(words: str) -> str:
    return escape(unbroken(words))
