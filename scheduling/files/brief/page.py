"""Puts the brief's words and charts into its template."""

from datetime import date

from scheduling.charts import embedding, gantt, style
from scheduling.charts.front import Mark, choice_map
from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.files.brief import assumptions, cash, choices, slips, terms
from scheduling.files.brief.findings import Findings, findings_of
from scheduling.files.brief.rendering import render
from scheduling.files.brief.trips import trip_rows
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import best_plans
from scheduling.interstage.plan import Plan, point_of
from scheduling.interstage.replay import Delays
from scheduling.interstage.results import Coordination, Outcome
from scheduling.wording import deal, findings, hours, method, units

# With more lines, the list of trips needs the third page, and all charts share the second.
_FEW_LINES = 11
_LINE_LENGTH = 50


def brief_html(
    case: InterstageCase,
    coordination: Coordination,
    benchmark: Outcome | Plan,
    *,
    assumed_time_value: Number | None = None,
    delays: Delays | None = None,
    today: date | None = None,
) -> bytes:
    """The brief as one file. `assumed_time_value` stands in, marked as such, where the case has no worth of time."""
    found = findings_of(case, coordination, benchmark, assumed_time_value)
    plan, schedules = found.plan, _schedules(found)
    agreed, run = found.deal if plan else None, plan or found.plan_before
    listed, proposed = choices.choices(found)
    charts = _charts(found, listed, [plan for plan, *_ in schedules])
    trips = trip_rows(case, run, for_dispatch=False) if run else []
    heights = [figure.layout.height for name, (figure, _) in charts.items() if name != "front"]
    return render(
        "brief",
        case=case,
        found=found,
        date=terms.dated(today or date.today()),
        introduction=" ".join(findings.roles(case)),
        never_stopping=hours.never_stopping(case),
        account_titles=cash.COLUMNS,
        accounts=cash.accounts(found.case, agreed) if agreed else [],
        worth_sum=cash.worth_sum(found, agreed) if agreed else "",
        worth_source=cash.worth_source(found),
        choices=listed,
        proposed=proposed,
        choice_rows=choices.rows(found, listed),
        no_deal=choices.no_deal(found),
        preferences=choices.preferences(found, listed) if listed else "",
        under_delays=slips.under_delays(found, plan, delays or Delays()) if plan else "",
        break_even=slips.break_even(found, agreed) if agreed else "",
        terms=list(terms.terms(found, plan)) if plan else [],
        signers=cash.party_titles(case),
        front_note=_front_note(found),
        # Both Gantt charts shrink alike, or they would no longer share a time axis.
        schedule_aspect=round(embedding.WIDTH / max(heights, default=1), 3),
        is_tight=sum(1 + len(row["Orders"]) // _LINE_LENGTH for row in trips) > _FEW_LINES,
        schedules_title="Before and after" if plan and found.plan_before else "The work over time",
        reading_the_week=method.reading_the_week(case),
        schedules=[(f"schedule-{index}", title, note) for index, (_, title, note) in enumerate(schedules)],
        assumptions=list(assumptions.assumptions(found)),
        trips=trips,
        sequence=run.sequence if run else (),
        descriptions={name: description for name, (_, description) in charts.items()},
        figures_json=embedding.figures_json({name: figure for name, (figure, _) in charts.items()}),
        drawing_script=embedding.drawing_script(),
    )


def _schedules(found: Findings) -> list[tuple[Plan, str, str]]:
    """Each Gantt chart's plan, title and note."""
    case, benchmark, front = found.case, found.benchmark, found.coordination.front
    titled: list[tuple[Plan, str]] = []
    if found.plan_before:
        titled.append((found.plan_before, f"{'Before' if found.plan else 'The plan'}, {found.when}"))
    if found.plan:
        titled.append((found.plan, "After, planned together" if titled else found.plan_name))
    if front and not titled:
        titled = [(front[0], "The fastest plan found"), (front[-1], "The cheapest plan found")]
    schedules = [(plan, title, findings.trips_and_cost(case, plan)) for plan, title in titled]
    offer = benchmark.offer if isinstance(benchmark, Outcome) else None
    if offer and found.plan_before and offer.cost != found.plan_before.cost:
        plan, title, note = schedules[0]
        schedules[0] = plan, title, f"{note}; the whole offer costs {units.money(case, offer.cost)}"
    return schedules


def _charts(found: Findings, listed: list[choices.Choice], plans: list[Plan]) -> dict[str, tuple[Figure, str]]:
    """Each chart by name, with a description for those who cannot see it."""
    case, front = found.case, found.coordination.front
    charts: dict[str, tuple[Figure, str]] = {}
    if front:
        figure = choice_map(case, found.coordination, _marks(found, listed))
        charts["front"] = figure, f"Transport cost against finish time for {units.count(len(front), 'plan')}."
    until = max((plan.makespan for plan in plans), default=0)
    for index, plan in enumerate(plans):
        description = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
        charts[f"schedule-{index}"] = gantt(case, plan, until=until, fold=True), description
    return charts


def _marks(found: Findings, listed: list[choices.Choice]) -> list[Mark]:
    """The brief's own plan comes last, so that it lies on top. No point has two."""
    marks = [Mark(found.plan_name, point_of(found.plan), style.TOGETHER, "star")] if found.plan else []
    others = [Mark(choices.NO_DEAL, found.before, style.NEUTRAL, "x")] if found.before else []
    others += [Mark(it.title, it.point, style.NASH, "circle") for it in listed[1:]]
    for mark in others:
        if all(it.point != mark.point for it in marks):
            marks.insert(0, mark)
    return marks


def _front_note(found: Findings) -> str:
    case = found.case
    note = "Each green point is a plan. Further left suits the manufacturer, and further down suits the 3PL."
    if found.before:
        note += " In the shaded area neither needs a payment."
    if units.counts_working_time(case):
        note += " The time axis leaves out the hours in which the second plant is closed."
    return f"{note} {_where_best(found)}".strip()


def _where_best(found: Findings) -> str:
    """The worths of time over which the brief's plan stays the best; empty if it never is."""
    case, chosen = found.case, found.plan or found.plan_before
    ranges = best_plans(found.coordination)
    own = next((it for it in ranges if chosen and point_of(it.plan) == point_of(chosen)), None)
    if own is None:
        return ""
    limits = [f"at least {deal.rate(case, own.low)}"] if own.low else []
    limits += [] if own.high is None else [f"at most {deal.rate(case, own.high)}"]
    when = f"while time is worth {' and '.join(limits)}" if limits else "whatever time is worth"
    return f"Of the plans shown, the one in this brief is best for the two together {when}."
