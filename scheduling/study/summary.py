"""A study's averages, with 95% confidence intervals."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from statistics import NormalDist, fmean
from typing import NamedTuple

from pydantic import TypeAdapter

from scheduling.common.numbers import share
from scheduling.study.design import Design
from scheduling.study.measuring import TIE_RULES, Row

OVERALL = "Overall"
LARGEST_COORDINATED = 50  # The thesis has no coordination figures above this size.
# Gains are mostly zero with a long tail, so the mean of fewer is too far from normal for an interval.
FEWEST_FOR_AN_INTERVAL = 30
_Z = NormalDist().inv_cdf(0.975)
PICKS = ("manufacturer_first", "3pl_first")


class Estimate(NamedTuple):
    """A mean and the half-width of its interval, in percent or seconds, and how many instances it rests on."""

    mean: float
    margin: float | None
    instances: int


@dataclass(frozen=True)
class Summary:
    """`statuses` counts the instances. `estimates` are by measure, then by group."""

    command: str
    design: Design
    statuses: dict[str, int]
    estimates: dict[str, dict[str, Estimate]]

    @property
    def solved(self) -> int:
        return sum(self.statuses.values())

    def get(self, measure: str, group: str) -> Estimate | None:
        return self.estimates.get(measure, {}).get(group)

    def to_json(self) -> bytes:
        return TypeAdapter(Summary).dump_json(self) + b"\n"


@cache
def shipped_summary() -> Summary:
    """That of the whole study, made by its `command`."""
    return TypeAdapter(Summary).validate_json(files("scheduling.study").joinpath("summary.json").read_bytes())


def size_group(orders: int) -> str:
    return f"{orders:,} order{'s' * (orders > 1)}"


def express_group(size: float, markup: int) -> str:
    return f"Express {'half' if size < 1 else 'full'} size, {'double' if markup > 1 else 'same'} rate"


def promise_group(promise: str) -> str:
    return f"{promise.capitalize()} promise"


def departure_group(vehicles: int) -> str:
    return f"{vehicles} vehicle{'s' * (vehicles > 1)} a departure"


def summarise(design: Design, rows: Sequence[Row], command: str | None = None) -> Summary:
    """Instances with no benchmark have no gain to measure: they are counted in `statuses`, and in no average.

    As in the thesis, groups that mix sizes leave out those above 50 orders, except for negotiating.
    """
    largest = LARGEST_COORDINATED if min(design.sizes) <= LARGEST_COORDINATED else math.inf
    values: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if row["benchmark_cost"] is None:
            continue
        mixed = (
            OVERALL,
            express_group(row["express_size"], row["express_markup"]),
            promise_group(row["promise"]),
            departure_group(row["vehicles_per_departure"]),
        )
        for measure, value in _measures(row):
            is_pooled = row["orders"] <= largest or measure.endswith("negotiated_cost")
            for group in (size_group(row["orders"]), *(mixed if is_pooled else ())):
                values[measure][group].append(value)
    estimates = {name: {group: _estimate(it) for group, it in groups.items()} for name, groups in values.items()}
    return Summary(command or design.command(), design, dict(Counter(row["status"] for row in rows)), estimates)


def _measures(row: Row) -> Iterator[tuple[str, float]]:
    """A gain is named after the column that is compared with the benchmark."""

    def below(column: str, reference: str) -> float:
        return 100 * share(row[reference] - row[column], row[reference])

    for step in ("benchmark", "negotiated", "mechanism2"):
        yield f"{step}_seconds", row[f"{step}_seconds"]
    for pick in PICKS:
        gaps = {it: below(f"{pick}_{it}_floor", f"{pick}_{it}") for it in ("makespan", "cost")}
        yield f"{pick}_unproven", 100 * any(gaps.values())
        for figure, gap in gaps.items():
            yield f"{pick}_{figure}", below(f"{pick}_{figure}", f"benchmark_{figure}")
            yield f"{pick}_{figure}_gap", gap
    yield "negotiated_cost", below("negotiated_cost", "benchmark_cost")
    yield "3pl_price", below("3pl_first_cost", "manufacturer_first_cost")
    yield "manufacturer_price", below("manufacturer_first_makespan", "3pl_first_makespan")
    for rule in TIE_RULES:
        yield f"{rule}_manufacturer_first_makespan", below("manufacturer_first_makespan", f"{rule}_makespan")
        yield f"{rule}_3pl_first_makespan", below(f"{rule}_3pl_first_makespan", f"{rule}_makespan")
        yield f"{rule}_3pl_first_cost", below(f"{rule}_3pl_first_cost", "benchmark_cost")
        yield f"{rule}_negotiated_cost", below(f"{rule}_negotiated_cost", "benchmark_cost")


def _estimate(values: Sequence[float]) -> Estimate:
    count, mean = len(values), fmean(values)
    if count < FEWEST_FOR_AN_INTERVAL:
        return Estimate(round(mean, 5), None, count)
    variance = math.fsum((value - mean) ** 2 for value in values) / (count - 1)
    return Estimate(round(mean, 5), round(_Z * math.sqrt(variance / count), 5), count)
