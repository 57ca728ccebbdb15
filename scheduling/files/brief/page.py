"""Puts the brief's words and charts into its template."""

from dataclasses import replace
from fractions import Fraction

from jinja2 import Environment, PackageLoader, StrictUndefined

from scheduling.charts import embedding, front_chart, gantt, style
from scheduling.charts.style import Figure
from scheduling.charts.waterfall import waterfall_chart
from scheduling.common.numbers import Number
from scheduling.files.brief import assumptions
from scheduling.files.brief.findings import Findings
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import mechanism2
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome
from scheduling.version import VERSION
from scheduling.wording import deal, findings, hours, method, names, units
from scheduling.wording.tables import Row, trips_to_read

# A brief is read in a meeting. The workbook holds every trip and order.
_MOST_TRIPS = 12
_LONGEST_LOAD = 60


def brief_html(
    case: InterstageCase,
    coordination: Coordination,
    benchmark: Outcome | Plan,
    *,
    power: Number = Fraction(1, 2),
    assumed_time_value: Number | None = None,
) -> bytes:
    """The brief as one file. `assumed_time_value` stands in, with a warning, where the case has no worth of time."""
    picks = mechanism2(coordination, benchmark) if coordination.front else None
    worth = assumed_time_value if case.time_value is None else case.time_value
    found = Findings(case, replace(coordination, mechanism2=picks), benchmark, worth, power)
    schedules = _schedules(found)
    charts = _charts(found, [plan for plan, *_ in schedules])
    by_worth, by_worth_note = found.by_worth()
    trips, trips_note = _trips(found, found.plan) if found.plan else ([], "")
    environment = Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = units.number
    page = environment.get_template("brief.html.jinja").render(
        case=case,
        style=style,
        version=VERSION,
        introduction=" ".join(findings.roles(case)),
        recommendation=found.recommendation(),
        cautions=[deal.assumption(case, worth)] if worth is not None and case.time_value is None else [],
        hours_note=hours.never_stopping(case) or hours.what_counts(case),
        key_figures=found.key_figures(),
        parties=found.parties(),
        payment_range=deal.payment_range(case, found.sharing.surplus) if found.sharing else "",
        front_note=found.front_note(),
        by_worth=by_worth,
        by_worth_note=by_worth_note,
        schedules_title="Before and after" if found.plan and found.plan_before else "The work over time",
        reading_the_week=method.reading_the_week(case),
        schedules=[(f"schedule-{index}", title, note) for index, (_, title, note) in enumerate(schedules)],
        assumptions=list(assumptions.assumptions(found)),
        proofs=list(assumptions.proofs(found)),
        trips=trips,
        trips_note=trips_note,
        descriptions={name: description for name, (_, description) in charts.items()},
        figures_json=embedding.figures_json({name: figure for name, (figure, _) in charts.items()}),
        drawing_script=embedding.drawing_script(),
    )
    return page.encode()


def _schedules(found: Findings) -> list[tuple[Plan, str, str]]:
    """Each Gantt chart's plan, title and note."""
    case, benchmark, front = found.case, found.benchmark, found.coordination.front
    titled: list[tuple[Plan, str]] = []
    if found.plan_before:
        titled.append((found.plan_before, f"{'Before' if found.plan else 'The plan'}, {found.when}"))
    if found.plan:
        titled.append((found.plan, "After, planned together" if titled else "The recommended plan"))
    if front and not titled:
        titled = [(front[0], "The fastest plan found"), (front[-1], "The cheapest plan found")]
    schedules = [(plan, title, findings.trips_and_cost(case, plan)) for plan, title in titled]
    offer = benchmark.offer if isinstance(benchmark, Outcome) else None
    if offer and found.plan_before and offer.cost != found.plan_before.cost:
        plan, title, note = schedules[0]
        schedules[0] = plan, title, f"{note}; the whole offer costs {units.money(case, offer.cost)}"
    return schedules


def _charts(found: Findings, plans: list[Plan]) -> dict[str, tuple[Figure, str]]:
    """Each chart by name, with a description for those who cannot see it."""
    case, front = found.case, found.coordination.front
    charts: dict[str, tuple[Figure, str]] = {}
    if found.sharing and found.plan:
        surplus = found.sharing.surplus
        charts["waterfall"] = waterfall_chart(case, surplus), deal.verdict(case, surplus, surplus.nash_payment)
    if front:
        selected = next((index for index, plan in enumerate(front) if plan == found.plan), None)
        figure = front_chart(case, found.coordination, selected=selected)
        figure = embedding.renamed(figure, "Plan shown below", "Recommended plan")
        charts["front"] = figure, f"Transport cost against finish time for {units.count(len(front), 'plan')}."
    until = max((plan.makespan for plan in plans), default=0)
    for index, plan in enumerate(plans):
        description = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
        charts[f"schedule-{index}"] = gantt(case, plan, until=until, fold=True), description
    return charts


def _trips(found: Findings, plan: Plan) -> tuple[list[Row], str]:
    rows = trips_to_read(found.case, plan)
    shown = [row | {"Orders": names.shorten(str(row["Orders"]), _LONGEST_LOAD)} for row in rows[:_MOST_TRIPS]]
    if shown == rows:
        return shown, ""
    part = f"These are the first {len(shown)} of {len(rows):,} trips. " if len(shown) < len(rows) else ""
    in_workbook = found.sharing is not None and found.case.time_value is not None
    return shown, part + ("The results workbook lists every trip and order in full." if in_workbook else "")
