"""The figures of tables 4.1 to 4.6 in Fu's thesis (2014, section 4.5), in seconds or percent, by measure and group."""

from scheduling.interstage.generator import PROMISES
from scheduling.study.design import SIZES
from scheduling.study.summary import OVERALL, departure_group, express_group, promise_group, size_group

CREDIT = "Published figures: Fu's thesis (2014), section 4.5, tables 4.1 to 4.6."

PROMISE_GROUPS = tuple(map(promise_group, PROMISES))
FACTOR_GROUPS = (
    *(express_group(size, markup) for size in (1, 0.5) for markup in (1, 2)),
    *PROMISE_GROUPS,
    *map(departure_group, (1, 2, 3)),
)


def _by_size(*figures: float) -> dict[str, float]:
    return dict(zip(map(size_group, SIZES), figures, strict=False))


def _by_factor(*figures: float) -> dict[str, float]:
    return dict(zip(FACTOR_GROUPS, figures, strict=True))


PUBLISHED: dict[str, dict[str, float]] = {
    "benchmark_seconds": _by_size(0.02, 0.30, 1.34, 7.79, 34.75),
    "negotiated_seconds": _by_size(0.02, 0.33, 1.56, 7.07, 49.65),
    # The thesis times the two picks apart; one search finds both here.
    "mechanism2_seconds": _by_size(0.24 + 0.25, 1.59 + 1.00, 74.00 + 50.83, 145.53 + 202.64),
    "manufacturer_first_unproven": _by_size(0, 0, 1.39, 54.72),
    "manufacturer_first_makespan_gap": _by_size(0, 0, 0.50, 0.53),
    "manufacturer_first_cost_gap": _by_size(0, 0, 0.48, 2.23),
    "3pl_first_unproven": _by_size(0, 0, 0.37, 27.87),
    "3pl_first_makespan_gap": _by_size(0, 0, 0.27, 1.39),
    "3pl_first_cost_gap": _by_size(0, 0, 0.38, 2.79),
    "manufacturer_first_makespan": {
        OVERALL: 3.19,
        **_by_size(3.16, 3.99, 3.37, 1.11),
        **_by_factor(2.11, 4.41, 2.98, 3.35, 2.64, 3.59, 3.36, 2.45, 3.46, 3.68),
    },
    "3pl_first_makespan": {OVERALL: 2.16, **_by_size(3.04, 3.02, 1.57, 0.53)},
    "manufacturer_first_cost": {OVERALL: 1.82, **_by_size(0.26, 1.10, 2.73, 5.04)},
    "3pl_first_cost": {
        OVERALL: 5.97,
        **_by_size(0.72, 4.20, 8.38, 12.37),
        **_by_factor(2.03, 12.82, 0.02, 8.19, 6.78, 6.52, 4.61, 10.22, 4.69, 2.90),
    },
    "3pl_price": _by_size(0.46, 3.24, 5.86, 4.56),
    "negotiated_cost": {
        **_by_size(0.60, 3.05, 6.48, 9.93, 10.82),
        **dict(zip(PROMISE_GROUPS, (6.70, 6.88, 4.95), strict=True)),
    },
}
