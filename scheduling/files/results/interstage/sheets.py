"""The sheets that show results. Reading a workbook passes over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scheduling.files.results.family import NOT_LIVE, FileRow
from scheduling.files.results.interstage.tables import (
    Result,
    comparison_rows,
    front_rows,
    order_rows,
    pick_status,
    trip_rows,
)
from scheduling.files.sheets.writing import ACCENT, MUTED, RULE, Book, SheetWriter, first_screen
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.wording import agreement, hours, names, units
from scheduling.wording.deal import payment_range
from scheduling.wording.doubts import price_of_dominance
from scheduling.wording.findings import coordination_finding, offer_note, outcome_finding, trips_and_cost
from scheduling.wording.status import status_detail, status_label

_FRONT_SHEET = "Front"
_OFFER = "3PL's offer"


@dataclass(frozen=True)
class _NamedPlan:
    name: str
    plan: Plan
    notes: tuple[str, ...]


def write_comparison(book: Book, case: InterstageCase, results: Sequence[Result], deal: Deal | None) -> None:
    sheet, rows = book.sheet("Comparison", ACCENT), comparison_rows(case, results)
    summary = f"{units.count(len(case.orders), 'order')}."
    if any(title.startswith("Time saved") for title in rows[0]):
        summary += f" Savings are against the outcome {names.when(Scenario.MANUFACTURER_DOMINATES)}."
        summary = f"{summary} {hours.what_counts(case)}".strip()
    widths = first_screen(sheet.table(rows, [case.name, summary]))
    sheet.row += 1
    for result in results:
        sheet.paragraph(" ".join(_findings(case, result, results)), widths)
    if deal:
        sheet.paragraph(" ".join(_deal(case, deal)), widths)
    if assumed := agreement.assumed_note(case, with_money=deal is not None):
        sheet.paragraph(assumed, widths)
    sheet.row += 1
    sheet.paragraph(NOT_LIVE, widths)


def write_details(book: Book, case: InterstageCase, results: Sequence[Result], deal: Deal | None) -> None:
    """A sheet of orders for each plan, one with all their trips, and the front."""
    latest = list({result.scenario: result for result in results}.values())
    plans = [plan for result in latest for plan in _plans(case, result)]
    if deal and deal.changes_something:
        plans.append(_NamedPlan("The deal", deal.plan, (_summary(case, deal.plan), *_deal(case, deal))))
    for named in plans:
        book.sheet(named.name, ACCENT).table(order_rows(case, named.plan), [named.name, *named.notes])
    trips: list[FileRow] = [{"Plan": named.name, **row} for named in plans for row in trip_rows(case, named.plan)]
    if trips:
        sheet = book.sheet("Trips", ACCENT)
        sheet.table(trips)
        sheet.worksheet.autofilter(0, 0, len(trips), 0)
    for result in latest:
        if isinstance(result, Coordination) and result.front:
            sheet, rows = book.sheet(_FRONT_SHEET, ACCENT), front_rows(case, result)
            sheet.table(rows, ["The efficient plans", _proof(case, result)])
            _draw_front(sheet, rows)


def _findings(case: InterstageCase, result: Result, results: Sequence[Result]) -> Iterator[str]:
    outcomes = [other for other in results if isinstance(other, Outcome)]
    if isinstance(result, Outcome):
        first = next((other for other in outcomes if other.scenario is Scenario.MANUFACTURER_DOMINATES), None)
        yield outcome_finding(case, result, first)
        return
    if (picks := result.mechanism2) is None:
        yield coordination_finding(case, result)
        yield (result.reason or "") if result.front else ""
        return
    # A coordination knows its benchmark's figures, but not which scenario they come from.
    source = next((other.scenario for other in outcomes if other.point == picks.benchmark), None)
    yield coordination_finding(case, result, source) if source else _benchmark(case, picks)
    yield (
        f"Price of dominance: {units.percent(picks.manufacturer_price)} for the manufacturer, "
        f"{units.percent(picks.provider_price)} for the 3PL."
    )
    yield price_of_dominance(case, picks)


def _deal(case: InterstageCase, deal: Deal) -> Iterator[str]:
    if deal.stale:
        yield agreement.stale_notice(case, deal.stale)
    yield agreement.finding(case, deal)
    if deal.sharing.saving:
        yield payment_range(case, deal.sharing.surplus)
    yield agreement.proof(case, deal)


def _benchmark(case: InterstageCase, picks: Mechanism2) -> str:
    return (
        f"Neither party is worse off than with the benchmark, which finishes {_moment(case, picks.benchmark)} "
        f"and costs {units.money(case, picks.benchmark.cost)}."
    )


def _plans(case: InterstageCase, result: Result) -> Iterator[_NamedPlan]:
    if isinstance(result, Outcome):
        if result.plan:
            notes = (outcome_finding(case, result), _proof(case, result))
            yield _NamedPlan(names.TITLES[result.scenario], result.plan, notes)
        if result.offer:
            yield _NamedPlan(_OFFER, result.offer, (offer_note(case, result.offer),))
    elif picks := result.mechanism2:
        for name, plan in names.named_picks(picks).items():
            summary = f"{_summary(case, plan)} {_benchmark(case, picks)}"
            yield _NamedPlan(name, plan, (summary, ". ".join(pick_status(picks))))
    elif result.front:
        yield _NamedPlan("Fastest plan", result.front[0], (_summary(case, result.front[0]), status_label(result)))
        if len(result.front) > 1:
            last = result.front[-1]
            yield _NamedPlan("Cheapest plan", last, (_summary(case, last), status_label(result)))


def _summary(case: InterstageCase, plan: Plan) -> str:
    return f"Planning together, work finishes {_moment(case, plan)} with {trips_and_cost(case, plan)}."


def _moment(case: InterstageCase, point: Point) -> str:
    return units.moment(case, point.makespan)


def _proof(case: InterstageCase, result: Result) -> str:
    return f"{status_label(result)}. {status_detail(case, result)}"


def _draw_front(sheet: SheetWriter, rows: Sequence[FileRow]) -> None:
    titles, first, last = list(rows[0]), sheet.row - len(rows), sheet.row - 1
    time, cost = (
        max(column for column, title in enumerate(titles) if title.startswith(measure))
        for measure in ((names.FINISH_TIME, names.WORKING_TIME), names.TRANSPORT_COST)
    )
    chart = sheet.book.workbook.add_chart({"type": "scatter"})
    marker = {"type": "circle", "size": 9, "fill": {"color": ACCENT}, "border": {"color": ACCENT}}
    chart.add_series(
        {
            "categories": [_FRONT_SHEET, first, time, last, time],
            "values": [_FRONT_SHEET, first, cost, last, cost],
            "marker": marker,
        }
    )
    for set_axis, column in ((chart.set_x_axis, time), (chart.set_y_axis, cost)):
        set_axis(
            {
                "name": [_FRONT_SHEET, first - 1, column],
                "name_font": {"bold": False, "color": MUTED},
                "line": {"color": RULE},
                "major_gridlines": {"visible": True, "line": {"color": RULE}},
            }
        )
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 640, "height": 340})
    sheet.worksheet.insert_chart(sheet.row + 1, 0, chart, {"description": "Transport cost against finish time"})
