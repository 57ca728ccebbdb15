"""What the brief rests on, as titled sentences."""

from collections.abc import Iterator

from scheduling.common.status import Status
from scheduling.files.brief.findings import Findings
from scheduling.interstage.case import Express, InterstageCase, Regular, has_due_dates, has_hours, has_sizes
from scheduling.interstage.hours.working_hours import PLANTS
from scheduling.wording import agreement, hours, loads, names, units
from scheduling.wording.method import SUMMARIES
from scheduling.wording.status import status_detail

_MOST_DEPARTURES = 2


def assumptions(found: Findings) -> Iterator[tuple[str, str]]:
    case, scenario = found.case, found.scenario
    first, second = (sum(getattr(order, plant) for order in case.orders) for plant in ("m1", "m2"))
    work = (
        f"{units.count(len(case.orders), 'order')}, with {units.duration(case, first)} of work at {case.names.m1} and "
        f"{units.duration(case, second)} at {case.names.m2}. Both plants work in the same sequence."
    )
    begins = "Planning starts" if has_hours(case) else "Work starts"
    yield "Orders", work + (f" {begins} on {case.start:%a %d %b %Y at %H:%M}." if case.start else "")
    yield from _week(case)
    yield "Regular vehicles", _regular(case, case.regular) if case.regular else "Not on offer."
    yield "Express vehicles", _express(case, case.express) if case.express else "Not on offer."
    benchmark = f"{names.TITLES[scenario]}. {SUMMARIES[scenario]}" if scenario else f"{names.TODAY}, as it was given."
    yield "With no deal", benchmark
    if found.plan and found.plan_before:
        power = case.deal.power
        powers = f"Manufacturer {units.percent(float(power))}, 3PL {units.percent(float(1 - power))}."
        use = "The fair payment shares the saving so" if found.deal else "The recommended plan weighs their gains so"
        yield "Bargaining power", f"{powers} {use} (Nash's solution)."
    yield "Left out", "Breakdowns, the cost of storing orders that wait, and the cost of changing the plan."
    if found.coordination.front or found.plan_before:
        rules = ["times", *["working hours"] * has_hours(case), *["due dates"] * has_due_dates(case), "timetable"]
        checked = f"Every plan shown is checked against the case's {', '.join(rules)} and capacities."
        yield "What is proven", f"{_proof(found)} {checked}".strip()


def _proof(found: Findings) -> str:
    """The status on the first page, at length."""
    if found.deal:
        return agreement.proof(found.case, found.deal)
    if found.fair is None:
        return status_detail(found.case, found.coordination)
    if found.fair.status is Status.OPTIMAL:
        return "The recommendation is chosen from all efficient plans that leave neither party worse off."
    return "A plan that is better for both may exist."


def _week(case: InterstageCase) -> Iterator[tuple[str, str]]:
    if has_hours(case):
        plants = " ".join(f"{names.plant_name(case, it)}: {hours.of_plant(case, it)}." for it in PLANTS)
        yield "Working hours", f"{plants} Work pauses while a plant is closed; vehicles run at any hour."
    if has_sizes(case):
        total = loads.amount(case, sum(order.size for order in case.orders))
        yield "Loads", f"{total} in all. An order may be split over trips, and is finished once all of it has arrived."
    if dues := sorted(order.due for order in case.orders if order.due is not None):
        when = units.due_range(case, dues)
        yield "Due dates", f"For {len(dues):,} of {units.count(len(case.orders), 'order')}, {when}."


def _trip(case: InterstageCase, terms: Regular | Express) -> str:
    load = f"up to {loads.amount(case, terms.capacity)}" if terms.capacity else "any number of orders"
    return (
        f"A trip carries {load}, takes {units.duration(case, terms.travel)} and costs {units.money(case, terms.cost)}."
    )


def _regular(case: InterstageCase, regular: Regular) -> str:
    departures = sorted(regular.departures, key=lambda departure: departure.time)
    if not departures:
        return "The timetable is empty."
    times = [units.instant(case, departure.time) for departure in departures]
    when = f"from {times[0]} to {times[-1]}" if len(times) > _MOST_DEPARTURES else f"at {' and '.join(times)}"
    counts = [departure.vehicles for departure in departures if departure.vehicles is not None]
    vehicles = f"{units.count(sum(counts), 'vehicle')} in all"
    if len(counts) < len(departures):
        vehicles = f"no limit on vehicles{' at some of them' if counts else ''}"
    return f"{_trip(case, regular)} {units.count(len(times), 'departure')}, {when}, with {vehicles}."


def _express(case: InterstageCase, express: Express) -> str:
    if express.vehicles is None:
        return f"{_trip(case, express)} Any number can leave at any time."
    return (
        f"{_trip(case, express)} {units.count(express.vehicles, 'vehicle')} can leave at any time; "
        f"the way back takes {units.duration(case, express.return_time)}."
    )
