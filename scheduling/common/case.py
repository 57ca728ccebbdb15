"""What the cases of all models have in common."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, cast

import pydantic
from pydantic import AfterValidator, BeforeValidator, field_validator

from scheduling.common.clock import clock_time
from scheduling.common.fields import SPARSE, UNLIMITED, Field, Kind, Part, Rows
from scheduling.common.numbers import MOST_STEPS, Number, Scale, show
from scheduling.common.records import Amount, Count, FrozenMap, Id, Name, Record, Text, quote
from scheduling.common.weekdays import WEEKDAY_NAMES

ORDERS, DEPARTURES = "orders", "departures"
MOST_ORDERS = 5_000
MOST_DEPARTURES = 5_000

# What some times were given as: times of day, weekdays with times, or dates.
Anchor = Literal["day", "week", "date"]


def _local_time(value: object) -> datetime:
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(str(value))
    except ValueError:
        raise ValueError("expected a date and time such as 2026-03-02T06:00") from None
    if moment.tzinfo is not None:
        raise ValueError("expected a local time, without a time zone")
    return moment


class Parties(Record):
    """What pages and charts call the two parties."""

    manufacturer: Annotated[Name, Field("Manufacturer", Kind.TEXT, "Makes the orders")] = "Manufacturer"
    provider: Annotated[Name, Field("3PL", Kind.TEXT, "The logistics provider, which carries them", ("provider",))] = (
        pydantic.Field("3PL", alias="3pl")
    )


class Departure(Record):
    """A time in a timetable. `vehicles=None` is unlimited."""

    time: Annotated[Amount, Field("Departure", Kind.MOMENT, "When the vehicles leave")]
    vehicles: Annotated[Count | None, Field("Vehicles", Kind.COUNT, "How many can leave then", no_limit=UNLIMITED)] = 1


def due_field(help: str) -> Field:
    titles = ("due date", "due by", "d", "dj", "promised", "promised date", "needed by", "required", "delivery")
    others = ("deadline", "termin", "liefertermin", "liefer", "fallig", "echeance")
    return Field("Due", Kind.MOMENT, help, (*titles, *others), is_a_limit=True)


def _each_time_once(departures: tuple[Departure, ...]) -> tuple[Departure, ...]:
    if len(departures) > MOST_DEPARTURES:
        raise ValueError(f"there are {len(departures):,} departures; the limit is {MOST_DEPARTURES:,}")
    if found := repeats([departure.time for departure in departures]):
        raise ValueError(f"{found}; give each time once, with all of its vehicles")
    return departures


Departures = Annotated[tuple[Departure, ...], AfterValidator(_each_time_once), Rows("Timetable", "departure")]
OrderId = Annotated[Id, Field("Order", Kind.ID, "A name or number of its own")]
ORDER_ROWS = Rows("Orders", "order")

_NAME = Field(
    "Name", Kind.TEXT, "What pages and reports call this case", ("case", "case name", "title"), section="The case"
)
_TIME_UNIT = Field("Time unit", Kind.TEXT, "Such as h, min or days. All times are in it.", ("unit",))
_START = Field(
    "Start", Kind.DATE, "When work starts, such as 2026-03-02 06:00. Optional.", ("start time", "start date")
)


class Case(Record):
    """The fields that describe a case and change no answer. Every model adds its own `orders`, each with an id."""

    _most_orders: ClassVar[int] = MOST_ORDERS
    _inessential: ClassVar[tuple[str, ...]] = ("name", "description", "currency", "start", "clock_times", "names")

    format: Literal[1] = 1
    model: str
    name: Annotated[Name, _NAME] = "Untitled case"
    description: Annotated[Text, Field("Description", Kind.TEXT, "Optional"), SPARSE] = ""
    time_unit: Annotated[Name, _TIME_UNIT, SPARSE] = ""
    currency: Annotated[Name, Field("Currency", Kind.TEXT, "Such as € or CHF. Optional."), SPARSE] = ""
    start: Annotated[Annotated[datetime, BeforeValidator(_local_time)] | None, _START, SPARSE] = None
    # By table and column, such as "departures.time". These stay where they are on the clock when the start moves.
    clock_times: Annotated[Mapping[Name, Anchor], AfterValidator(FrozenMap), SPARSE] = FrozenMap()
    names: Annotated[Parties, Part("Names"), SPARSE] = Parties()

    if TYPE_CHECKING:  # Each model declares it last, which is where files hold it.
        orders: tuple[Any, ...]

    @field_validator("orders", check_fields=False)
    @classmethod
    def _each_id_once(cls, orders: tuple[Any, ...]) -> tuple[Any, ...]:
        if not 0 < len(orders) <= cls._most_orders:
            raise ValueError(f"there are {len(orders):,} orders; a case needs 1 to {cls._most_orders:,}")
        if found := repeats([order.id for order in orders]):
            raise ValueError(f"{found}; each order needs an id of its own")
        return orders

    def essentials(self) -> Self:
        """The case with only what its answers depend on, so that cases which differ in nothing else are equal."""
        return cast(Self, self.model_construct(**{name: it for name, it in self if name not in self._inessential}))


def time_text(case: Case, time: Number) -> str:
    """A time with the case's unit, for the reason why there is no plan."""
    return f"{show(time)} {case.time_unit}".strip()


def moment_text(case: Case, time: Number, *, is_due: bool = False) -> str:
    """A moment on the clock where the case has a start: "Thu 14:30", and after the first week "Thu 12 Mar 14:30"."""
    return " ".join(day_and_hour(case, time, is_due=is_due) or [time_text(case, time)])


def day_and_hour(
    case: Case, time: Number, *, always_dated: bool = False, is_due: bool = False
) -> tuple[str, str] | None:
    """The year is named only when it is not the start's, and seconds only when there are any.

    What is due at midnight is due on the day that ends: "Fri 24:00".
    """
    when = clock_time(case.start, case.time_unit, time)
    if when is None or case.start is None:
        return None
    hour = f"{when:%H:%M:%S}".removesuffix(":00")
    if is_due and hour == "00:00" and when > case.start:
        when, hour = when - timedelta(days=1), "24:00"
    is_in_first_week = 0 <= (when.date() - case.start.date()).days < len(WEEKDAY_NAMES)
    date = f" {when.day} {when:%b}" if always_dated or not is_in_first_week else ""
    year = f" {when.year}" if date and when.year != case.start.year else ""
    return f"{when:%a}{date}{year}", hour


def require_exact(kind: str, values: Iterable[Number], total: Number) -> None:
    """For validators: sums of `values` up to `total` must fit the solvers' whole numbers."""
    if Scale.of(values).steps(total) > MOST_STEPS:
        raise ValueError(
            f"the {kind} have too many decimals to be computed exactly up to {show(round(total))}; "
            "round them, or use a larger unit"
        )


def repeats(values: Sequence[str] | Sequence[Number]) -> str:
    """The first few values that stand more than once, each with its rows."""
    repeated = [value for value, count in Counter(values).items() if count > 1]
    found = []
    for value in repeated[:20]:
        rows = [str(row) for row, other in enumerate(values, 1) if other == value]
        label = quote(value) if isinstance(value, str) else show(value)
        found.append(f"{label} is in rows {', '.join(rows[:10])}")
    return "; ".join(found)
