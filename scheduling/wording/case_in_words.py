"""An interstage case read back in plain sentences, for its owner to check."""

from scheduling.interstage.case import Express, InterstageCase, Regular, has_sizes
from scheduling.interstage.hours.working_hours import PLANTS, Plant
from scheduling.wording import deal, hours, loads, names, units

_TIMES_NAMED = 3
_ALWAYS = "round the clock"


def workload(case: InterstageCase) -> str:
    size = f" of {loads.amount(case, sum(it.size for it in case.orders))} in all" if has_sizes(case) else ""
    making, finishing = (units.duration(case, sum(getattr(it, plant) for it in case.orders)) for plant in PLANTS)
    work = f"{making} of work at {_plant(case, 'm1')} and {finishing} at {_plant(case, 'm2')}"
    return f"{units.count(len(case.orders), 'order')}{size}, with {work}"


def orders(case: InterstageCase) -> str:
    text = f"You have {workload(case)}."
    if not (dues := [it.due for it in case.orders if it.due is not None]):
        return text
    which = f"{len(dues):,} of them {'are' if dues[1:] else 'is'}"
    return f"{text} {'They are' if len(dues) == len(case.orders) > 1 else which} due {units.due_range(case, dues)}."


def left_to_check(assumed: int) -> str:
    if not assumed:
        return "Nothing here is assumed. Check that it is still right, and go on."
    return (
        f"{units.count(assumed, 'value')} here {'are' if assumed > 1 else 'is'} only assumed. Type your own where you "
        "know them, the trip prices above all. The rest can wait, and stay marked."
    )


def parties(case: InterstageCase) -> str:
    carrier = names.provider(case)
    carrier += ", its logistics provider," * (carrier == names.UNNAMED_PROVIDER)
    return deal.capital(
        f"{names.manufacturer(case)} makes the orders at {_plant(case, 'm1')}, and {carrier} carries them to "
        f"{_plant(case, 'm2')}."
    )


def working_hours(case: InterstageCase) -> str:
    first, second = (hours.of_plant(case, it) if getattr(case.working_hours, it) else _ALWAYS for it in PLANTS)
    if first == second:
        return f"Both plants work {first}."
    return deal.capital(f"{_plant(case, 'm1')} works {first}, and {_plant(case, 'm2')} {second}.")


def vehicles(case: InterstageCase) -> str:
    modes = {"A regular": case.regular, "An express": case.express}
    return " ".join(f"{kind} vehicle {_trip(case, mode)}." for kind, mode in modes.items() if mode)


def timetable(case: InterstageCase) -> str:
    if case.regular is None:
        return "There is none without regular vehicles."
    times = sorted(it.time for it in case.regular.departures if it.vehicles != 0)
    if not times:
        return "No regular vehicle leaves."
    first = ", ".join(units.instant(case, it) for it in times[:_TIMES_NAMED])
    rest = f" and so on, until {units.instant(case, times[-1])}" if times[_TIMES_NAMED:] else ""
    return f"Regular vehicles have {units.count(len(times), 'departure')}: {first}{rest}."


def promise(case: InterstageCase) -> str:
    if case.responsiveness is None:
        return "There is no promise, so an order may wait for any vehicle."
    return (
        f"Each order must reach {_plant(case, 'm2')} within {units.duration(case, case.responsiveness)} of being "
        "made, unless the two agree otherwise."
    )


def _trip(case: InterstageCase, mode: Regular | Express) -> str:
    load = "any load" if mode.capacity is None else loads.amount(case, mode.capacity)
    return f"holds {load}, takes {units.duration(case, mode.travel)} and costs {units.money(case, mode.cost)} a trip"


def _plant(case: InterstageCase, plant: Plant) -> str:
    name = names.plant_name(case, plant)
    return f"the {'first' if plant == 'm1' else 'second'} plant" if name == plant.upper() else name
