"""The working hours of a case's two plants."""

from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator, SerializationInfo

from scheduling.common.clock import seconds_in
from scheduling.common.fields import SPARSE, Field, Kind
from scheduling.common.records import LONGEST_TEXT, Record
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime
from scheduling.interstage.hours.text import EXAMPLE, cycle_in, parse_hours

Plant = Literal["m1", "m2"]
PLANTS: tuple[Plant, ...] = ("m1", "m2")


def _plant_hours(value: object) -> Hours | str | None:
    if isinstance(value, str) and (cycle := cycle_in(value)):
        value = cycle
    if isinstance(value, Mapping):
        return Hours(**value)
    if isinstance(value, str) and len(value) <= LONGEST_TEXT:
        return " ".join(value.split()) if value.strip() and parse_hours(value) else None
    if value is not None and not isinstance(value, Hours):
        raise ValueError(f'expected hours such as "{EXAMPLE}", or an object with "every" and "open"')
    return value


def _dumped(hours: Hours | str | None, about: SerializationInfo) -> Any:
    return hours.model_dump(mode=about.mode) if isinstance(hours, Hours) else hours


def _field(ordinal: str, plant: str) -> Field:
    help = f"Such as {EXAMPLE}. If empty, the plant never stops."
    return Field(f"{ordinal} plant's hours", Kind.HOURS, help, (f"{plant} shifts", f"{plant} working hours"))


_PlantHours = Annotated[Hours | str | None, PlainValidator(_plant_hours), PlainSerializer(_dumped), SPARSE]


class WorkingHours(Record):
    """Each plant's `Hours`, or text such as "Mon-Fri 06:00-22:00", which needs a start. With `None` it never stops."""

    m1: Annotated[_PlantHours, _field("First", "M1")] = None
    m2: Annotated[_PlantHours, _field("Second", "M2")] = None


@lru_cache(maxsize=256)
def as_numbers(hours: Hours | str, start: datetime | None, unit: str) -> Hours:
    if isinstance(hours, Hours):
        return hours
    if start is None or not seconds_in(unit):
        raise ValueError("hours on the clock need a start, and a time unit such as h or min; set those first")
    return parse_hours(hours).from_start(start, unit)


@lru_cache(maxsize=256)
def open_time_of(hours: Hours | str | None, start: datetime | None, unit: str) -> OpenTime:
    if hours is None:
        return ALWAYS
    numbers = as_numbers(hours, start, unit)
    return OpenTime(numbers.every, numbers.open, numbers.closed)
