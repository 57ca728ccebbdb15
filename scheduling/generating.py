"""Random cases of every model."""

from typing import Literal, Self, overload

from pydantic import model_validator

from scheduling.common.case import MOST_ORDERS, Case
from scheduling.common.records import Capacity, Count, Record
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.generator import Promise
from scheduling.models import model_named


class _Size(Record):
    """So that wrong arguments are reported like any other input."""

    orders: Capacity
    seed: Count

    @model_validator(mode="after")
    def _fits_a_case(self) -> Self:
        if self.orders > MOST_ORDERS:
            raise ValueError(f"{self.orders:,} orders were asked for; a case holds at most {MOST_ORDERS:,}")
        return self


@overload
def generate_case(
    orders: int,
    seed: int,
    *,
    model: Literal["interstage"] = ...,
    regular_capacity: int | None = ...,
    express_size: float | None = ...,
    express_markup: float | None = ...,
    vehicles_per_departure: int | None = ...,
    promise: Promise | None = ...,
) -> InterstageCase: ...
@overload
def generate_case(orders: int, seed: int, *, model: str) -> Case: ...
def generate_case(
    orders: int,
    seed: int,
    *,
    model: str = "interstage",
    regular_capacity: int | None = None,
    express_size: float | None = None,
    express_markup: float | None = None,
    vehicles_per_departure: int | None = None,
    promise: Promise | None = None,
) -> Case:
    """A random case of `model`. The same arguments give the same case.

    Only interstage cases have factors, and one that is left out is drawn from the thesis's values.
    Giving a factor changes neither the orders nor the other factors of a seed, so settings can be compared.

    - `regular_capacity` (c1): orders on a regular vehicle; 2, 3 or 5.
    - `express_size` (alpha): an express vehicle's capacity as a share of that, rounded down to at least 1; 0.5 or 1.
    - `express_markup` (beta): the price of a place on an express vehicle over one on a regular vehicle; 1 or 2.
    - `vehicles_per_departure` (v): 1, 2 or 3.
    - `promise` (gamma): the delivery promise is about 0.7 ("tight"), 1 ("medium") or 1.3 ("loose") times the
      time between two departures plus the travel time.

    >>> case = generate_case(20, seed=1, regular_capacity=5, express_size=0.5, express_markup=2)
    >>> len(case.orders), case.express.capacity, case.express.cost
    (20, 2, 24)
    """
    factors = {name: value for name, value in locals().items() if name not in ("orders", "seed", "model")}
    chosen, size = model_named(model), _Size(orders=orders, seed=seed)
    return chosen.generate(size.orders, size.seed, {name: it for name, it in factors.items() if it is not None})
