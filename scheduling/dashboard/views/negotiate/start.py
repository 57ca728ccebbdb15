"""Before a game: the choices and the stakes, or why this case makes no game."""

import streamlit as st

from scheduling.charts.offers import offer_map
from scheduling.common.case import Case
from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor import history
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.negotiate import choices, session
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.deal.savings import benchmark_parts
from scheduling.interstage.results import Coordination, Outcome
from scheduling.teaching import game_wording
from scheduling.teaching.game import Game
from scheduling.teaching.saved_game import SavedGame
from scheduling.wording import names

_SET_ASIDE = "game_case_set_aside"
_INVITATION = "Trade offers of a plan and a payment. Agree before the rounds run out, or both get the benchmark."


def prepared_game() -> tuple[Game | None, SearchHandle[Coordination], SearchHandle[Outcome]]:
    """The game that the current case and choices make, and the searches that it rests on."""
    saved, search, benchmark = _prepared()
    return saved.game(current_case()) if saved else None, search, benchmark


def _prepared() -> tuple[SavedGame | None, SearchHandle[Coordination], SearchHandle[Outcome]]:
    case = current_case()
    searches.start(case, chosen_benchmark())
    search, benchmark = coordination_search(case), outcome_search(case, chosen_benchmark())
    front, before = search.result, benchmark.result
    if not (front and before and benchmark_parts(front, before)):
        return None, search, benchmark
    saved = SavedGame.of(
        case,
        front,
        before,
        student=choices.student(),
        strategy=choices.STRATEGY.get(),
        rounds=choices.ROUNDS.get(),
        seed=choices.SEED.get(),
    )
    return saved, search, benchmark


def why_no_game(search: SearchHandle[Coordination], benchmark: SearchHandle[Outcome]) -> str:
    when = names.when(benchmark.scenario)
    if benchmark.result and benchmark.result.status is Status.INFEASIBLE:
        return f"This case has no benchmark to fall back on: no plan is possible {when}."
    if not (benchmark.result and benchmark.result.plan):
        return f"This case has no benchmark yet: no plan has been found for {when}."
    if search.proven and benchmark.proven:
        return f"There is nothing to gain in this case: no plan saves the two any money against the plan {when}."
    return f"Nothing to gain has been found so far: none of the plans found saves money against the plan {when}."


def show_start() -> None:
    game, search, benchmark = prepared_game()
    running = search.running or benchmark.running
    show_progress(search, benchmark)
    blocks.finding(_INVITATION if game or running else why_no_game(search, benchmark))
    with st.container():
        if not game and not running:
            explain_no_plan(benchmark)
            label = plain(f"Play the sample “{_sample().name}”")
            st.button(label, "game_sample", type="primary", on_click=_use_sample)
            st.caption("A button on this page then brings your case back, until you reload.")
        elif (own := st.session_state.get(_SET_ASIDE)) and current_case() == _sample():
            label = plain(f"Back to “{names.shorten(own.name, 40)}”")
            st.button(label, "game_back", icon=":material/undo:", on_click=_take_back)
    choices.show_choices("You play")
    plan_blocks.benchmark_choice()
    if game:
        st.markdown(plain(game_wording.stakes(game)))
        waiting = "The game starts once the search has ended or is stopped." if running else None
        # Made anew on the click, which may bring a changed choice with it.
        st.button(
            "Start the game",
            "game_start",
            waiting,
            _start,
            type="primary",
            disabled=running or not choices.are_readable(),
        )
        figure = offer_map(game.case, game.coordination, game.best, [])
        blocks.chart(figure, "game_front", "The plans that can be offered, and the benchmark.")


def _sample() -> Case:
    return state.opening_case(current_case().model)


def _use_sample() -> None:
    st.session_state[_SET_ASIDE] = current_case()
    history.adopt(f"open “{_sample().name}”", _sample())


def _take_back() -> None:
    own = st.session_state.pop(_SET_ASIDE)
    history.adopt(f"go back to “{own.name}”", own)


def _start() -> None:
    if not choices.are_readable():
        return
    session.begin(_prepared()[0])
