"""What every model offers. Shared code asks a model for these, and never tests which one it is."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypedDict, Unpack

from scheduling.common.case import Case
from scheduling.common.fields import tables_of
from scheduling.common.numbers import Number


class Options(TypedDict, total=False):
    """As in `scheduling.solve`."""

    time_limit: float
    stop: threading.Event | None
    on_progress: Callable[[Any], object] | None
    benchmark: Any
    method: str
    start_from: Iterable[Any]


@dataclass(frozen=True, kw_only=True)
class Model(ABC):
    """`example` is the small made-up case of the template, and `icon` a Material symbol.

    The models of one `family` have results of one type, and so share how those are worded, printed and saved.
    """

    family: ClassVar[str]

    title: str
    icon: str
    example: Case
    plan_type: type
    scenarios: tuple[str, ...]

    @property
    def name(self) -> str:
        """The "model" of its case files."""
        return self.example.model

    @property
    def case_type(self) -> type[Case]:
        return type(self.example)

    @property
    def page(self) -> str:
        """The address of the page on which its cases open."""
        return self.name

    @property
    def sample_folder(self) -> str:
        return self.name

    def sample_rank(self, stem: str, case: Case) -> tuple[object, ...]:
        """The dashboard opens on the sample of lowest rank."""
        return (stem,)

    @abstractmethod
    def solve(self, case: Any, scenario: str, **options: Unpack[Options]) -> Any: ...

    @abstractmethod
    def check_plan(self, case: Any, plan: Any, **rules: Any) -> list[str]: ...

    @abstractmethod
    def generate(self, orders: int, seed: int, factors: Mapping[str, object]) -> Case: ...

    @abstractmethod
    def unsolved(self, scenario: str, seconds: float, reason: str) -> Any:
        """The result of a solve that gave nothing."""

    @abstractmethod
    def rank(self, result: Any) -> tuple[object, ...]:
        """Lower is better, so that searching again never takes a plan away."""

    def workload(self, case: Any) -> tuple[int, Number]:
        """The places that the orders take on vehicles, and when the last of them is made."""
        work = next(column.name for column in tables_of(self.case_type)[0].fields if column.is_work)
        return len(case.orders), sum(getattr(order, work) for order in case.orders)

    def pinned_cases(self, case: Any) -> list[Case]:
        """The other cases that are kept inside this one, to be compared with it."""
        return []

    def open_label(self, result: Any) -> str | None:
        """What to call an unproven result whose gap would mislead."""
        return None


def example_case(kind: type[Case], columns: tuple[str, ...], rows: list[tuple[object, ...]], **terms: object) -> Case:
    orders = [{"id": f"A-{number}", **dict(zip(columns, row, strict=True))} for number, row in enumerate(rows, 101)]
    fields: dict[str, Any] = {"name": "My case", "time_unit": "h", "orders": orders, **terms}
    return kind(**fields)
