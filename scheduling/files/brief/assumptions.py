"""What the brief rests on: its assumptions, and what is proven. Each is a list of titled sentences."""

from collections.abc import Iterator

from scheduling.common.status import Status
from scheduling.files.brief.findings import Findings
from scheduling.interstage.case import Express, InterstageCase, Regular, has_due_dates, has_hours, has_sizes
from scheduling.interstage.hours.working_hours import PLANTS
from scheduling.interstage.plan import Plan
from scheduling.wording import deal, hours, loads, names, units
from scheduling.wording.method import SUMMARIES
from scheduling.wording.status import status_detail, status_label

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
    promise = "None."
    if case.responsiveness is not None:
        promise = (
            f"An order reaches the second plant within {units.duration(case, case.responsiveness)} of being made. "
            "Joint plans need not keep this."
        )
    yield "Delivery promise", promise
    benchmark = f"{names.TITLES[scenario]}. {SUMMARIES[scenario]}" if scenario else f"{names.TODAY}, as it was given."
    yield "Benchmark", f"{benchmark} This is what happens with no deal."
    worth = "Not given."
    if found.time_value is not None:
        source = ", assumed" if case.time_value is None else ""
        worth = f"{deal.rate(case, found.time_value)}{source}: what finishing sooner is worth to the manufacturer."
    yield "Worth of time", worth
    if found.plan and found.plan_before:
        powers = f"Manufacturer {units.percent(float(found.power))}, 3PL {units.percent(float(1 - found.power))}."
        yield (
            "Bargaining power",
            f"{powers} The {'payment' if found.sharing else 'plan'} is Nash's bargaining solution.",
        )
    yield "Left out", "Delays, breakdowns, the cost of storing orders that wait, and the cost of changing the plan."


def proofs(found: Findings) -> Iterator[tuple[str, str]]:
    case = found.case
    if found.sharing:
        yield "The saving", deal.proof(case, found.sharing)
    elif found.fair:
        text = "Not proven best. A plan that is better for both may exist."
        if found.fair.status is Status.OPTIMAL:
            text = "Proven optimal. It is chosen from all efficient plans that leave neither party worse off."
        yield "The recommendation", text
    for title, result in (("The plans to choose from", found.coordination), ("The benchmark", found.benchmark)):
        if isinstance(result, Plan):
            yield title, f"{names.TODAY} can be run under the case's terms. It is taken as given."
        else:
            yield title, f"{status_label(result)}. {status_detail(case, result)}"
    if found.coordination.front or found.plan_before:
        rules = ["times", *["working hours"] * has_hours(case), *["due dates"] * has_due_dates(case), "timetable"]
        yield "Every plan shown", f"Independently checked against the case's {', '.join(rules)} and capacities."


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
