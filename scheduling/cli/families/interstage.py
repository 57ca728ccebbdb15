"""The scenarios of an interstage case at a terminal, with the deal."""

from collections.abc import Sequence
from dataclasses import replace

from rich.console import Console
from rich.table import Table
from rich.text import Text

from scheduling.cli.printing import comparison_table, literal, print_heading, say, status_text, table_of
from scheduling.cli.request import Request, attempt
from scheduling.cli.running import Invocation, print_json
from scheduling.common.status import Status
from scheduling.files.results.answers import answer
from scheduling.files.results.interstage.tables import deal_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, benchmark_scenario
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import require_suitable
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.wording import agreement, doubts, due_dates, hours, names, units
from scheduling.wording.deal import change, payment_range
from scheduling.wording.findings import coordination_finding, outcome_finding
from scheduling.wording.status import status_label
from scheduling.wording.tables import front_table, trips_to_read


def admit(case: InterstageCase, request: Request) -> None:
    if Scenario.COORDINATE in request.scenarios(case.model):
        require_suitable(Encoding(case).instance, request.method)


def solve_all(
    case: InterstageCase, request: Request, run: Invocation
) -> tuple[list[Outcome | Coordination], Deal | None]:
    results: list[Outcome | Coordination] = []
    benchmark: Outcome | None = None
    deal, named = None, benchmark_scenario(case)
    wants_a_deal = case.time_value is not None or case.deal.agreed is not None
    for scenario in map(Scenario, request.scenarios(case.model)):
        spent = 0.0
        if scenario is Scenario.COORDINATE and benchmark is None and wants_a_deal:
            # The deal needs the benchmark's plan, which a solve does not hand out. Both share the time limit.
            first = attempt(case, named, run, time_limit=request.time_limit / 2, gap=request.gap)
            benchmark, spent = first, first.seconds
        rest, against = max(request.time_limit - spent, request.time_limit / 2), benchmark or named
        result = attempt(
            case, scenario, run, time_limit=rest, gap=request.gap, benchmark=against, method=request.method
        )
        result = replace(result, seconds=result.seconds + spent)
        if scenario is named and isinstance(result, Outcome):
            benchmark = result  # Solved again, it might differ from the answer that was printed.
        results.append(result)
        deal = deal_of(case, results, benchmark) if benchmark else None
        if request.as_json:
            print_json(answer(case, result, deal))
    if not request.as_json:
        _print_results(Console(), case, results, named, deal)
    return results, deal


def _print_results(
    console: Console,
    case: InterstageCase,
    results: Sequence[Outcome | Coordination],
    benchmark: Scenario,
    deal: Deal | None,
) -> None:
    """Several scenarios side by side, or a single one with its plan."""
    print_heading(console, case)
    console.print(_comparison(case, results))
    if len(results) > 1:
        say(console, "The party that dominates decides first.")
    for note in filter(None, (doubts.dominance_notes(case, results), hours.what_counts(case))):
        say(console, note)
    for result in results:
        if result.reason:
            say(console, f"{names.TITLES[result.scenario]}: {result.reason}")
        if isinstance(result, Coordination) and result.front:
            say(console, coordination_finding(case, result, benchmark))
            if result.mechanism2:
                say(console, _prices_of_dominance(result.mechanism2))
                say(console, doubts.price_of_dominance(case, result.mechanism2))
            if len(results) == 1:
                console.print(table_of(front_table(case, result.front, result.mechanism2, clock=True)))
        elif isinstance(result, Outcome) and result.plan and len(results) == 1:
            say(console, outcome_finding(case, result))
            if result.offer:
                _print_plan(console, case, result.offer, "The 3PL's offer")
            _print_plan(console, case, result.plan, "The manufacturer's answer" if result.offer else "The plan")
    if deal:
        _print_deal(console, case, deal, with_plan=len(results) == 1)
    elif case.time_value is not None and any(isinstance(it, Coordination) and it.front for it in results):
        say(console, "With no benchmark, there is no saving to share.")
    if assumed := agreement.assumed_note(case, with_money=deal is not None):
        say(console, assumed)
    console.print()


def _print_deal(console: Console, case: InterstageCase, deal: Deal, *, with_plan: bool) -> None:
    console.print()
    console.print(literal("The deal", "bold"))
    if deal.stale:
        say(console, agreement.stale_notice(case, deal.stale))
    say(console, agreement.finding(case, deal))
    if deal.changes_something:
        finish, cost = units.moment(case, deal.plan.makespan), units.money(case, deal.plan.cost)
        say(console, f"Work finishes {finish} and transport costs {cost}: {change(case, deal.sharing)}.")
        say(console, payment_range(case, deal.sharing.surplus))
    say(console, agreement.proof(case, deal))
    if deal.changes_something and with_plan:
        _print_plan(console, case, deal.plan, "The deal's plan")


def _comparison(case: InterstageCase, results: Sequence[Outcome | Coordination]) -> Table:
    table = comparison_table([names.FINISH_TIME, names.TRANSPORT_COST])

    def add(title: str, figures: tuple[str, str], status: Text) -> None:
        table.add_row(literal(title), *map(literal, figures), status)

    for result in results:
        title = names.TITLES[result.scenario]
        status = status_text(status_label(result), result.status)
        if isinstance(result, Outcome):
            add(title, span_figures(case, [result.point] if result.point else []), status)
            continue
        plans = f" ({units.count(len(result.front), 'plan')})" if result.front else ""
        add(title + plans, span_figures(case, result.front), status)
        if picks := result.mechanism2:
            proven = picks.status is Status.OPTIMAL
            proof = status_text("Proven optimal" if proven else "Not proven best", picks.status)
            add(f"  {names.MANUFACTURER_PICK}", span_figures(case, [picks.manufacturer_first]), proof)
            add(f"  {names.PROVIDER_PICK}", span_figures(case, [picks.provider_first]), proof)
    return table


def span_figures(case: InterstageCase, points: Sequence[Point]) -> tuple[str, str]:
    """The span of some points that are sorted as a front is."""
    if not points:
        return "-", "-"
    fastest, cheapest = points[0], points[-1]
    return (
        units.finish_range(case, fastest.makespan, cheapest.makespan),
        units.money_range(case, cheapest.cost, fastest.cost),
    )


def _prices_of_dominance(picks: Mechanism2) -> str:
    return (
        f"Price of dominance: {units.percent(picks.manufacturer_price)} for the manufacturer, "
        f"{units.percent(picks.provider_price)} for the 3PL."
    )


def _print_plan(console: Console, case: InterstageCase, plan: Plan, title: str) -> None:
    console.print()
    console.print(literal(title, "bold"))
    say(console, f"Sequence: {', '.join(plan.sequence)}")
    console.print(table_of(trips_to_read(case, plan)))
    if verdict := due_dates.verdict(case, plan):
        say(console, verdict)
