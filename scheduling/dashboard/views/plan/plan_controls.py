"""The controls that choose orders, move them in the sequence and put them on trips."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

import streamlit as st

from scheduling.charts.own_plan import draft_gantt
from scheduling.common.clock import clock_time
from scheduling.dashboard.views.interstage.folding import chosen_folding
from scheduling.dashboard.views.interstage.time_slider import chosen_moment, show_whereabouts
from scheduling.dashboard.views.plan import drafts, load_part
from scheduling.dashboard.widgets import blocks, typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.interstage.case import InterstageCase, has_sizes
from scheduling.interstage.draft import draft_of, loads_by_trip, with_open_times
from scheduling.interstage.loads import Draft, Load
from scheduling.interstage.plan import Plan
from scheduling.teaching import plan_edits
from scheduling.wording import findings, own_plan, units

_CHOSEN, _CHART, _TIME = "own_plan_chosen", "own_plan_gantt", "own_plan_time"
_LONGEST_ROW = 125  # Of the orders' buttons, in characters.
_FEW_ORDERS = 25

Edit = Callable[[Draft], Draft]


def choose(orders: Iterable[str]) -> None:
    drafts.current().chosen = tuple(orders)


def toolbar(case: InterstageCase, starts: Mapping[str, Plan]) -> None:
    """`starts` are the solved plans that a draft can start from."""
    edits: dict[str, Edit] = {"Orders as listed, on the next vehicle": lambda _: plan_edits.naive(case)}
    edits |= {title: partial(_restarted, case, plan) for title, plan in starts.items()}
    _menu("Start from", "own_plan_start", edits)
    tools: dict[str, Edit] = {
        "Load the vehicles afresh for this sequence": lambda it: plan_edits.naive(case, it.sequence),
        "Make the orders in the order of their trips": partial(plan_edits.in_trip_order, case),
    }
    if case.express:
        tools["Let all express trips leave as early as they can"] = with_open_times
    _menu("Tidy", "own_plan_tidy", tools)
    now = drafts.current()
    st.button("Undo move", icon=":material/undo:", key="own_plan_undo", disabled=not now.past, on_click=now.undo)
    st.button("Redo move", icon=":material/redo:", key="own_plan_redo", disabled=not now.future, on_click=now.redo)


def controls(case: InterstageCase, draft: Draft, plan: Plan) -> None:
    chosen = _chosen(draft)
    _order_choice(draft, chosen)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, icon, step in (("Earlier", "arrow_back", -1), ("Later", "arrow_forward", 1)):
            edit = partial(plan_edits.shifted, orders=chosen, step=step)
            st.button(
                label,
                icon=f":material/{icon}:",
                key=f"own_plan_{label.lower()}",
                disabled=edit(draft) == draft,
                on_click=_apply,
                args=(edit,),
            )
        places: dict[str, Edit] = {
            f"Before {name}": partial(plan_edits.placed, orders=chosen, before=name)
            for name in draft.sequence
            if name not in chosen
        }
        places["To the end"] = partial(plan_edits.placed, orders=chosen, before=None)
        _list("Move to", "own_plan_place", places, 130, disabled=not chosen)
        part = load_part.part_input(case, chosen) if has_sizes(case) else None
        trips = _trips(case, draft, plan, chosen)
        _list("Put on a trip", "own_plan_trip", trips, 330, disabled=not chosen or load_part.is_refused(case))
        time = _express_time(case, _express_load(case, draft, chosen)) if case.express else None
    for box in filter(None, (part, time)):
        show_why_refused(box.name)


def chart(case: InterstageCase, plan: Plan, broken: set[str], *, can_be_run: bool) -> None:
    """Only a plan that can be run has the time slider: in another, an order can be in two places at once."""
    chosen, slot = set(drafts.current().chosen), st.container()
    with st.container(horizontal=True):
        zoom = len(case.orders) > _FEW_ORDERS and st.toggle(
            "Zoom to the chosen orders", True, persist_state="session", key="own_plan_zoom"
        )
        fold = chosen_folding(case)
    with st.container(gap="xsmall"):
        moment = chosen_moment(case, 0, plan.makespan) if can_be_run and plan.makespan else None
        if moment is not None:
            show_whereabouts(case, plan, moment, "whereabouts_0", transport=True)

    def clicked() -> None:
        for point in st.session_state[_CHART].selection.points[:1]:
            choose(plan.sequence[int(place)] for place in str(point.get("customdata", "")).split())

    alt = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
    with slot:
        figure = draft_gantt(case, plan, chosen, broken, zoom=zoom, moment=moment, fold=fold)
        blocks.chart(figure, _CHART, alt, clicked, topic="own_plan")


def _restarted(case: InterstageCase, plan: Plan, _: Draft) -> Draft:
    return draft_of(case, plan)


def _apply(edit: Edit) -> None:
    drafts.current().change(edit(drafts.draft()))


def _chosen(draft: Draft) -> tuple[str, ...]:
    chosen = set(drafts.current().chosen)
    return tuple(name for name in draft.sequence if name in chosen)


def _order_choice(draft: Draft, chosen: tuple[str, ...]) -> None:
    """Buttons in the plan's sequence while they fit a row or two, and else a list that can be searched."""
    label = "Orders to change"

    def changed() -> None:
        choose(st.session_state[_CHOSEN])

    st.session_state[_CHOSEN] = list(chosen)
    if sum(len(name) + 5 for name in draft.sequence) > _LONGEST_ROW:
        hint = "Choose orders here, or click an order or a trip in the chart"
        st.multiselect(
            label, draft.sequence, key=_CHOSEN, on_change=changed, placeholder=hint, label_visibility="collapsed"
        )
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(":small[Choose orders]", width="content", help="Or click an order or a trip in the chart.")
        st.pills(
            label,
            draft.sequence,
            selection_mode="multi",
            format_func=plain,
            wrap=True,
            key=_CHOSEN,
            on_change=changed,
            label_visibility="collapsed",
        )


def _trips(case: InterstageCase, draft: Draft, plan: Plan, chosen: tuple[str, ...]) -> dict[str, Edit]:
    """A new express trip, then the plan's trips and the free departures by time."""
    by_time = [
        (plan.trips[at].departs, own_plan.trip_label(case, plan, at), load)
        for at, load in enumerate(loads_by_trip(case, draft))
    ]
    by_time += [
        (time, f"New regular trip at {units.instant(case, time)}", Load("regular", time, ()))
        for time in plan_edits.free_departures(case, draft.loads)
    ]
    loads = {"New express trip": Load("express", None, ())} if case.express else {}
    loads |= {label: load for _, label, load in sorted(by_time, key=lambda it: it[0])}
    return {label: partial(_loaded, case, chosen, load) for label, load in loads.items()}


def _loaded(case: InterstageCase, chosen: tuple[str, ...], onto: Load, draft: Draft) -> Draft:
    """The part is read now, since it may have been typed after the list was drawn."""
    return draft if load_part.is_refused(case) else plan_edits.loaded(draft, chosen, onto, load_part.take())


def _express_load(case: InterstageCase, draft: Draft, chosen: tuple[str, ...]) -> Load | None:
    """The express trip that all chosen orders ride. A split order may ride several, and then a list asks which."""
    found = {
        f"Trip {at + 1}": load
        for at, load in enumerate(loads_by_trip(case, draft))
        if chosen and load.mode == "express" and set(chosen) <= set(load.orders)
    }
    if len(found) < 2:
        return next(iter(found.values()), None)
    label = "The express trip to give a time"
    return found[st.selectbox(label, list(found), key="own_plan_which", label_visibility="collapsed", width=110)]


def _express_time(case: InterstageCase, load: Load | None) -> TypedInput:
    def accept(text: str) -> None:
        departs = typed.read("", text, partial(typed.moment, case)) if text.strip() else None
        if load:
            _apply(partial(plan_edits.timed, load=load, departs=departs))

    shown = ""
    if load and load.departs is not None:
        when = clock_time(case.start, case.time_unit, load.departs)
        shown = f"{when:%Y-%m-%d %H:%M}" if when and not when.second else typed.shown(load.departs)
    name = f"{_TIME}_{load.orders if load else ()}"
    box = TypedInput(name, "The express trip leaves at", lambda: shown, accept)
    box.draw(
        _TIME,
        placeholder="Leaves when ready" if load else "Express time",
        disabled=load is None,
        label_visibility="collapsed",
        width=145,
    )
    return box


def _list(label: str, key: str, edits: Mapping[str, Edit], width: int, *, disabled: bool) -> None:
    """A list that acts at once, and is empty again afterwards."""

    def picked() -> None:
        if edit := edits.get(st.session_state[key]):
            _apply(edit)
        st.session_state[key] = None

    st.selectbox(
        label,
        list(edits),
        index=None,
        key=key,
        placeholder=f"{label}…",
        on_change=picked,
        disabled=disabled,
        label_visibility="collapsed",
        width=width,
    )


def _menu(label: str, key: str, edits: Mapping[str, Edit]) -> None:
    st.menu_button(label, list(edits), key=key, on_click=lambda: _apply(edits[st.session_state[key]]))
