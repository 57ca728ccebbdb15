"""Why a case has no plan, and what would cure it."""

from scheduling.common.case import time_text
from scheduling.common.control import Control
from scheduling.common.numbers import show
from scheduling.outbound.routing import cp_models
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.instance import Instance

_WORK_FOR_A_CURE = 0.5  # In about seconds. A cure need not be the smallest.


def why_no_plan(control: Control, case: RoutingCase, instance: Instance, stranded: list[int]) -> str:
    """`stranded` are the orders that no trip can take, however early they are made."""

    def time(steps: int) -> str:
        return time_text(case, instance.time.value(steps))

    largest = max(vehicle.capacity for vehicle in case.vehicles)
    for order in case.orders:
        if order.pallets > largest:
            return (
                f"Order {order.id} has {show(order.pallets)} pallets, and the largest vehicle holds {show(largest)}. "
                "Add a larger vehicle, or make it two orders."
            )
    too_far = [number for number, drive in enumerate(instance.travel[-1]) if drive > instance.max_trip]
    if case.max_trip is not None and too_far:
        number = next((number for number in too_far if number in stranded), too_far[0])
        return (
            f"Order {case.orders[number].id} is {time(instance.travel[-1][number])} from the plant, and a trip may "
            f"take {time(instance.max_trip)}. Allow trips of {time(max(instance.travel[-1]))} to reach every "
            "customer directly."
        )
    deadlines = instance.direct_deadlines
    number = max(range(instance.size), key=lambda number: instance.earliest[number] - deadlines[number])
    cause = "The machines cannot make all orders in time for their delivery windows."
    if instance.earliest[number] > deadlines[number]:
        cause = (
            f"Order {case.orders[number].id} cannot be complete before {time(instance.earliest[number])} even with "
            f"every machine to itself. The drive takes {time(instance.travel[-1][number])}, and its window closes at "
            f"{time(instance.closes[number])}."
        )
    extension = _extension(control, instance)
    if extension is None:
        return f"{cause} Later windows or more machines would help."
    return f"{cause} Closing every window {time(extension)} later works."


def _extension(control: Control, instance: Instance) -> int | None:
    if not cp_models.is_within_reach(control, instance):
        return None
    work = sum(items * max(units) for items, units in zip(instance.quantity, instance.unit, strict=True))
    horizon = max(instance.release) + work + instance.size * max(map(max, instance.setup))
    problem, deadlines = cp_models.ProductionModel(instance, [horizon] * instance.size), instance.direct_deadlines
    extension = problem.model.new_int_var(0, horizon + max(instance.travel[-1]), "")
    for done, deadline in zip(problem.done, deadlines, strict=True):
        problem.model.add(done <= deadline + extension)
    production = problem.minimize(control, extension, work=_WORK_FOR_A_CURE).production
    if production is None:
        return None
    return max(done - deadline for done, deadline in zip(instance.completions(production), deadlines, strict=True))
