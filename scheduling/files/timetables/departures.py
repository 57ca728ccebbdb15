"""What timetables from tables and from rules share."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from scheduling.common.case import Case, Departure
from scheduling.common.numbers import Number
from scheduling.files.tables.calendar import Calendar
from scheduling.models import model_of


@dataclass(frozen=True)
class Workload:
    """What an open-ended rule must carry: so many units, all made by `made`. `capacity=None` is unlimited."""

    units: int
    made: Number
    capacity: int | None

    @classmethod
    def of(cls, case: Case, capacity: int | None) -> "Workload":
        return cls(*model_of(case).workload(case), capacity)


def merged(departures: Iterable[Departure], calendar: Calendar) -> tuple[Departure, ...]:
    """Each time once, with all of its vehicles."""
    vehicles: dict[Number, int | None] = {}
    rows: Counter[Number] = Counter()
    for departure in departures:
        earlier = vehicles.get(departure.time, 0)
        vehicles[departure.time] = (
            None if earlier is None or departure.vehicles is None else earlier + departure.vehicles
        )
        rows[departure.time] += 1
    if repeated := [calendar.show(value) for value, count in rows.items() if count > 1]:
        listed = ", ".join(repeated[:5]) + (f" and {len(repeated) - 5:,} more" if len(repeated) > 5 else "")
        calendar.notes.append(f"Departures at the same time are joined and their vehicles added up: {listed}.")
    return tuple(Departure(time=value, vehicles=count) for value, count in vehicles.items())
