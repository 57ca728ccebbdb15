"""A plan as a person makes it or a case keeps it. It may break rules, and leave its express times open."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self

from scheduling.common.records import Amount, Capacity, Id

Mode = Literal["regular", "express"]


@dataclass(frozen=True)
class Load:
    """The orders on one vehicle. An express vehicle with `departs=None` leaves as early as it can.

    In a case with sizes, `units` are those of each order.
    """

    mode: Mode
    departs: Amount | None
    orders: tuple[Id, ...]
    units: tuple[Capacity, ...] = ()

    def __post_init__(self) -> None:
        if self.units and len(self.units) != len(self.orders):
            raise ValueError("expected units for each of its orders, or for none")

    @property
    def cargo(self) -> dict[str, int]:
        return dict(zip(self.orders, self.units or (1,) * len(self.orders), strict=True))

    def carrying(self, cargo: Mapping[str, int], *, has_units: bool) -> Self:
        kept = {name: units for name, units in cargo.items() if units}
        return replace(self, orders=tuple(kept), units=tuple(kept.values()) if has_units else ())


@dataclass(frozen=True)
class Draft:
    """Each order is in the sequence once, and the loads hold all of its units."""

    sequence: tuple[Id, ...]
    loads: tuple[Load, ...]
