"""The one what-if that a session has running: that of the view on its screen."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import Key
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.streamlit_internals import session_id
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.wording.names import shorten

Found = TypeVar("Found")

ADDRESS = "what-if"
_AGAIN = "Start again"


@dataclass(frozen=True)
class _Question:
    what: Hashable


def ask(
    compute: Callable[..., Found], *arguments: Hashable, size: Callable[[Found], int], **options: Any
) -> SearchHandle[Found]:
    """Run `compute(case, *arguments, **options)` in the background, and stop the session's other what-ifs.

    After a restart the earlier result stays until the new one has its `size`.
    """
    case, limit, session = searches.asker_for(current_case())
    key = Key(case, _Question((compute, arguments, tuple(options.items()))), limit)
    searches.registry.release(session, keep=lambda other: other == key or not isinstance(other.question, _Question))
    work = partial(compute, case, *arguments, time_limit=limit, **options)
    return searches.run("What if", key, work, rank=lambda found: -size(found))


def drop_unshown(address: str) -> None:
    """Stop the session's what-if when the page at `address` is another."""
    if address != ADDRESS:
        searches.registry.release(session_id(), keep=lambda key: not isinstance(key.question, _Question))


def show_state(run: SearchHandle[Any], *, solved: int, planned: int | None, unproven: int, noun: str) -> None:
    """Progress with Stop, a failure, or what is left open; nothing when all is proven.

    `planned` is `None` where the work cannot know how much is to come.
    """
    tally = f"{solved} {noun} found" if planned is None else f"{solved} of {planned} {noun} solved"
    with st.container(key="progress"):
        if run.running:
            share, text = (solved / planned if planned else None), f"{tally}…"
            if solved == planned and unproven:
                share, text = (
                    1 - unproven / solved,
                    f"All {noun} have a first answer; seeking proofs for {unproven} of them…",
                )
            progress.show_bar([run.job], lambda: (share, text))
        elif isinstance(error := run.job.error, InvalidInputError):
            st.error(f"These values cannot be tried. {plain(shorten(str(error), 400))}", icon=":material/error:")
        elif error:
            progress.show_failures(run)
            progress.search_on_button([run], _AGAIN)
        elif solved != planned or unproven:
            with st.container(horizontal=True, vertical_alignment="center"):
                limit = state.limit_label(state.time_limit())
                cause = "Stopped" if run.job.stopped else f"The time limit of {limit} was reached"
                st.caption(f"{cause}: {tally}{f', {unproven} without a proof' if unproven else ''}.")
                progress.search_on_button([run], _AGAIN)
