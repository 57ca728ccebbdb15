"""Why a case has no plan, and what would cure it."""

import numpy as np

from scheduling.common.case import moment_text, time_text
from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.leeway import Leeway, Relief, latest_order
from scheduling.interstage.results import Scenario


def why_no_plan(control: Control, encoding: Encoding, scenario: Scenario) -> str:
    """For a scenario that is proven to have none."""
    instance, leeway = encoding.instance, Leeway(encoding, scenario, is_infeasible=True)
    if shortage := _lasting_shortage(encoding, leeway):
        return shortage
    if instance.has_due_dates and (extension := leeway.extension(control)):
        promise = leeway.promise(control) if leeway.has_promise else None
        alternative = f" With the due dates as they are, {_promise_cure(encoding, promise)}." if promise else ""
        return _due_dates_broken(encoding, leeway, extension, with_promise=bool(promise)) + alternative
    if leeway.has_promise and (promise := leeway.promise(control)):
        return _promise_broken(encoding, leeway, promise)
    promise = leeway.promise(control, keep_due_dates=False) if leeway.has_promise and instance.has_due_dates else None
    if promise and promise.is_least and promise.amount > (encoding.case.responsiveness or 0):
        return f"{_promise_broken(encoding, leeway, promise)} That leaves the due dates aside; they must move too."
    if not leeway.is_fixed and (shortage := seat_shortage(encoding, instance.by_m1_a_unit)):
        return f"No sequence has a plan. With the quickest load units first there are too few seats. {shortage}"
    limits = [(f"the promise of {_promise(encoding)}", "a longer promise")] * leeway.has_promise
    limits += [("the due dates", "later due dates")] * instance.has_due_dates
    broken, cures = (" and ".join(words) for words in zip(*limits or [("to the timetable", "express")], strict=True))
    return f"No deliveries keep {broken}; {cures} or more vehicles would help."


def _lasting_shortage(encoding: Encoding, leeway: Leeway) -> str | None:
    """Too few seats in every sequence that the scenario may take."""
    instance = encoding.instance
    if leeway.is_fixed:
        shortages = [seat_shortage(encoding, sequence) for sequence in encoding.manufacturer_sequences]
        return shortages[0] if all(shortages) else None
    # With sizes no one sequence has the most units ready at every departure.
    if instance.has_sizes or not (shortage := seat_shortage(encoding, instance.by_m1)):
        return None
    return (
        shortage if leeway.has_promise else f"Even with the shortest orders first there are too few seats. {shortage}"
    )


def seat_shortage(encoding: Encoding, sequence: Ints) -> str | None:
    """The reason, if the timetable alone is on offer and has too few seats left for the last orders of a sequence."""
    case, instance, fleet = encoding.case, encoding.instance, encoding.instance.fleet
    if fleet.express_capacity:
        return None
    made, waiting = instance.made(sequence), instance.units[sequence][::-1].cumsum()[::-1]
    seats = np.where(fleet.slot_step, fleet.regular_capacity, waiting[0])
    seats_from = np.append(seats[::-1].cumsum()[::-1], 0)[np.searchsorted(fleet.slot_time, made)]
    missing = waiting - seats_from
    position = int(missing.argmax())
    if missing[position] <= 0:
        return None
    vehicles = -(-int(missing[position]) // fleet.regular_capacity)
    cure = "add regular departures, or allow express vehicles"
    if case.regular:
        cure = f"add {_count(vehicles, 'regular vehicle')} at {_moment(encoding, made[-1])} or later, or allow express"
    load = _count(waiting[position], "load unit" if instance.has_sizes else "order")
    if case.load_unit:
        load = f"{waiting[position]:,} {case.load_unit}"
    return (
        f"Order {case.orders[sequence[position]].id} is ready at {_moment(encoding, made[position])}. From then "
        f"on the timetable has {_count(seats_from[position], 'seat')} for {load}. To carry them all, {cure}."
    )


def _promise_broken(encoding: Encoding, leeway: Leeway, promise: Relief) -> str:
    instance, solution = encoding.instance, promise.solution
    wait = solution.waits(instance)
    position = int(wait.argmax())
    ready = instance.made(solution.sequence)[position]
    start = "No deliveries keep the promise of {}. Order"
    if not leeway.is_fixed:
        start = "No sequence keeps the promise of {}. In the best one found, order"
    what = "the last of it" if instance.units[solution.sequence[position]] > 1 else "it"
    return (
        f"{start.format(_promise(encoding))} {encoding.case.orders[solution.sequence[position]].id} is ready at "
        f"{_moment(encoding, ready)}, the next vehicle that can take {what} arrives at "
        f"{_moment(encoding, ready + wait[position])}, and {_promise_cure(encoding, promise)}."
    )


def _due_dates_broken(encoding: Encoding, leeway: Leeway, extension: Relief, *, with_promise: bool) -> str:
    case, late = encoding.case, latest_order(encoding, extension.solution)
    subject = "Neither Johnson's sequence nor the due dates' order" if leeway.is_fixed else "No sequence"
    limits = f"both the due dates and the promise of {_promise(encoding)}" if with_promise else "the due dates"
    amount = time_text(case, extension.amount)
    cure = f"The least extension of all due dates that works is {amount}"
    if not extension.is_least:
        cure = f"Extending all due dates by {amount} works"
    return (
        f"{subject} keeps {limits}. In the best plan found, order {late.id} is finished at "
        f"{moment_text(case, late.finished)} and is due at {moment_text(case, late.due, is_due=True)}. {cure}."
    )


def _promise_cure(encoding: Encoding, promise: Relief) -> str:
    amount = time_text(encoding.case, promise.amount)
    return f"the smallest promise that works is {amount}" if promise.is_least else f"a promise of {amount} works"


def _promise(encoding: Encoding) -> str:
    return time_text(encoding.case, encoding.case.responsiveness or 0)


def _moment(encoding: Encoding, steps: int) -> str:
    return moment_text(encoding.case, encoding.time.value(steps))


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
