"""The thesis's tables and the test of tie-breaking, with our figures beside the published ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from scheduling.study.published import FACTOR_GROUPS, PROMISE_GROUPS, PUBLISHED
from scheduling.study.summary import OVERALL, Estimate, Summary, size_group

MISSING = "\N{EN DASH}"
TIE_TITLES = {"": "Fastest tie (ours)", "arbitrary_": "Random tie", "slowest_": "Slowest tie"}


@dataclass(frozen=True)
class Table:
    """`measures` are titles by measure. `groups` follow the sizes, if the table is `by_size`."""

    title: str
    note: str
    measures: dict[str, str]
    groups: tuple[str, ...] = ()
    by_size: bool = True
    with_ties: bool = False

    def groups_in(self, summary: Summary) -> list[str]:
        sizes = map(size_group, sorted(set(summary.design.sizes))) if self.by_size else ()
        return [group for group in (*sizes, *self.groups) if summary.get(next(iter(self.measures)), group)]

    def rows(self, summary: Summary, measure: str) -> list[dict[str, str]]:
        sources = TIE_TITLES if self.with_ties else {"": "Ours"}
        return [
            {
                "Instances": group,
                **{title: _ours(summary.get(rule + measure, group), measure) for rule, title in sources.items()},
                "Published": _published(measure, group),
            }
            for group in self.groups_in(summary)
        ]


_GAINS = {
    "manufacturer_first_makespan": "Manufacturer's gain when it picks",
    "3pl_first_makespan": "Manufacturer's gain when the 3PL picks",
    "manufacturer_first_cost": "3PL's gain when the manufacturer picks",
    "3pl_first_cost": "3PL's gain when it picks",
}
_NEGOTIATING = {"negotiated_cost": "3PL's gain from negotiating"}

TIMES = Table(
    "Table 4.1: time to solve",
    "Mean seconds for an instance. The thesis ran C++ and CPLEX 12.2 on a 2.5 GHz computer, so the machines differ "
    "as well as the methods. Its times for the two picks are added up.",
    {
        "benchmark_seconds": "Manufacturer dominates",
        "negotiated_seconds": "3PL negotiates",
        "mechanism2_seconds": "Coordinating, both picks",
    },
)
PROOFS = Table(
    "Table 4.2: searches without a proof",
    "The share of searches that reached their time limit, and the mean gap to the bound. Ours is over all instances; "
    "the thesis gave each search 200 s, and its gaps are upper bounds.",
    {
        f"{pick}_{figure}": f"{who}: {title}"
        for pick, who in (("manufacturer_first", "Manufacturer picks"), ("3pl_first", "3PL picks"))
        for figure, title in (("unproven", "unproven"), ("makespan_gap", "gap in time"), ("cost_gap", "gap in cost"))
    },
)
COORDINATING = Table(
    "Table 4.3: gains from coordinating",
    "One party picks its best plan among those that leave neither worse off. The manufacturer gains finish time, "
    "and the 3PL transport cost. As in the thesis, the overall figure stops at 50 orders. The manufacturer's "
    "gain depends much on how the benchmark breaks ties: see Ties.",
    _GAINS,
    (OVERALL,),
)
DOMINANCE = Table(
    "Table 4.4: price of dominance",
    "What a party loses when the other picks the plan. The thesis gives only the 3PL's.",
    {"3pl_price": "3PL's price of dominance", "manufacturer_price": "Manufacturer's price of dominance"},
)
FACTORS = Table(
    "Table 4.5: gains by kind of instance",
    "Size and rate compare an express vehicle's capacity, and its price for a place, with a regular one's. As in "
    "the thesis, these figures stop at 50 orders, unless only larger sizes were run.",
    {measure: _GAINS[measure] for measure in ("manufacturer_first_makespan", "3pl_first_cost")},
    (OVERALL, *FACTOR_GROUPS),
    by_size=False,
)
NEGOTIATING = Table(
    "Table 4.6: gain from negotiating",
    "The transport cost that the 3PL saves when it guarantees the finish time in place of the delivery promise.",
    _NEGOTIATING,
    PROMISE_GROUPS,
)
TIES = Table(
    "Ties in the benchmark",
    "Many deliveries are often equally cheap for the 3PL, and they finish at different times. Our benchmark takes "
    "the fastest; the thesis does not say. These are the same gains against a random one, and against the slowest. "
    "The overall figures stop at 50 orders, except for negotiating.",
    {measure: title for measure, title in (_GAINS | _NEGOTIATING).items() if measure != "manufacturer_first_cost"},
    (OVERALL,),
    with_ties=True,
)
TABLES = (TIMES, PROOFS, COORDINATING, DOMINANCE, FACTORS, NEGOTIATING, TIES)


def finding(summary: Summary) -> str:
    """Over all sizes, so that coordinating and negotiating are compared on the same instances."""
    sizes = [size for size in sorted(set(summary.design.sizes)) if summary.get("negotiated_cost", size_group(size))]
    if not sizes:
        return "There is nothing to average yet."

    def mean(measure: str) -> str:
        means, _, counts = zip(*(summary.estimates[measure][size_group(size)] for size in sizes), strict=True)
        return f"{fmean(means, counts):.1f}%"

    span = f"{sizes[0]:,} to " * (len(sizes) > 1) + size_group(sizes[-1])
    return (
        f"On random cases of {span}, coordinating saves on average {mean('3pl_first_cost')} of the transport cost if "
        f"the 3PL picks the plan, or {mean('manufacturer_first_makespan')} of the finish time if the manufacturer "
        f"does. Negotiating alone saves the 3PL {mean('negotiated_cost')}."
    )


def tally(summary: Summary) -> str:
    """How many instances are proven, and how the others are counted."""
    proven, unproven, infeasible, unknown = (
        summary.statuses.get(status, 0) for status in ("optimal", "feasible", "infeasible", "unknown")
    )
    parts = [f"Instances: {summary.solved:,}. Proven optimal: {proven:,}."]
    if unproven:
        parts.append(f"Without a proof, and averaged with the best plans found: {unproven:,}.")
    if infeasible:
        parts.append(f"Left out, as no delivery can keep the promise and so there is no benchmark: {infeasible:,}.")
    if unknown:
        parts.append(f"Left out, as the benchmark was not proven within the time limit: {unknown:,}.")
    return " ".join(parts)


def long_rows(summary: Summary, tables: Sequence[Table] = TABLES) -> list[dict[str, Any]]:
    """Every figure as a number, for a spreadsheet."""
    return [
        {
            "Table": table.title,
            "Measure": title,
            "Unit": "s" if table is TIMES else "%",
            "Group": group,
            "Benchmark": TIE_TITLES[rule],
            "Mean": estimate.mean,
            "95% margin": estimate.margin,
            "Instances": estimate.instances,
            "Published": PUBLISHED.get(measure, {}).get(group),
        }
        for table in tables
        for measure, title in table.measures.items()
        for group in table.groups_in(summary)
        for rule in (TIE_TITLES if table.with_ties else [""])
        if (estimate := summary.get(rule + measure, group))
    ]


def _ours(estimate: Estimate | None, measure: str) -> str:
    if estimate is None:
        return MISSING
    digits, unit = (4, " s") if measure in TIMES.measures else (2, "%")
    return f"{estimate.mean:.{digits}f}{'' if estimate.margin is None else f' ± {estimate.margin:.{digits}f}'}{unit}"


def _published(measure: str, group: str) -> str:
    figure = PUBLISHED.get(measure, {}).get(group)
    return MISSING if figure is None else f"{figure:.2f}{' s' if measure in TIMES.measures else '%'}"
