"""Which instances a study holds."""

import hashlib
import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.common.case import MOST_ORDERS
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.generating import generate_case
from scheduling.interstage import generator
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.generator import Promise

SIZES = (5, 10, 20, 50, 100)
MOST_INSTANCES = 1_000
LARGEST_SEED = 999_999_999
FACTORS: dict[str, tuple[object, ...]] = {
    "regular_capacity": generator.REGULAR_CAPACITIES,
    "express_size": generator.EXPRESS_SIZES,
    "express_markup": generator.EXPRESS_MARKUPS,
    "vehicles_per_departure": generator.VEHICLES_PER_DEPARTURE,
    "promise": tuple(generator.PROMISES),
}


class Instance(NamedTuple):
    """The `number`-th random case of one setting."""

    study_seed: int
    orders: int
    regular_capacity: int
    express_size: float
    express_markup: int
    vehicles_per_departure: int
    promise: Promise
    number: int

    @property
    def seed(self) -> int:
        """It depends on nothing else, so a part of a study has the same cases as the whole."""
        digest = hashlib.sha256(" ".join(map(str, self)).encode()).digest()
        return int.from_bytes(digest[:8]) % (LARGEST_SEED + 1)

    def case(self) -> InterstageCase:
        case: InterstageCase = generate_case(self.orders, self.seed, **{name: getattr(self, name) for name in FACTORS})
        return case


@dataclass(frozen=True, kw_only=True)
class Design:
    """The thesis's experiment, or a part of it. `instances` is for each setting, `time_limit` for each search."""

    sizes: tuple[int, ...] = SIZES
    instances: int = 10
    seed: int = 0
    time_limit: float = 10.0
    regular_capacity: tuple[int, ...] = generator.REGULAR_CAPACITIES
    express_size: tuple[float, ...] = generator.EXPRESS_SIZES
    express_markup: tuple[int, ...] = generator.EXPRESS_MARKUPS
    vehicles_per_departure: tuple[int, ...] = generator.VEHICLES_PER_DEPARTURE
    promise: tuple[Promise, ...] = tuple(generator.PROMISES)

    def __post_init__(self) -> None:
        ranges = [("sizes", size, 1, MOST_ORDERS) for size in self.sizes]
        ranges += [("instances", self.instances, 1, MOST_INSTANCES), ("seed", self.seed, 0, LARGEST_SEED)]
        problems = [
            Problem(name, f"found {value}, expected a whole number from {least} to {most:,}")
            for name, value, least, most in ranges
            if not least <= value <= most
        ]
        problems += [Problem(name, "choose at least one") for name in ("sizes", *FACTORS) if not getattr(self, name)]
        problems += [
            Problem(name.replace("_", " "), f"found {value}, expected one of {', '.join(map(str, known))}")
            for name, known in FACTORS.items()
            for value in getattr(self, name)
            if value not in known
        ]
        if not 0 < self.time_limit < math.inf:
            problems.append(Problem("time limit", f"found {self.time_limit:g}, expected a number of seconds above 0"))
        if problems:
            raise InvalidInputError(problems)

    def all_instances(self) -> list[Instance]:
        """The first of every setting, then the second: a run that is cut short is still balanced."""
        levels = [[it for it in known if it in getattr(self, name)] for name, known in FACTORS.items()]
        return [
            Instance._make((self.seed, orders, *factors, number))
            for number in range(1, self.instances + 1)
            for factors in itertools.product(*levels)
            for orders in sorted(set(self.sizes))
        ]

    def command(self, output: str = "study.csv") -> str:
        """The command that runs this design.

        >>> Design(sizes=(10, 20), promise=("tight",)).command()
        'interstage study --sizes 10,20 --promise tight --output study.csv'
        """
        words, whole = ["interstage study"], Design()
        for name, value in vars(self).items():
            if value != getattr(whole, name):
                text = ",".join(map(str, value)) if isinstance(value, tuple) else str(value).removesuffix(".0")
                words.append(f"--{name.replace('_', '-')} {text}")
        return " ".join([*words, "--output", output])
