"""A different small case for each student, each with a proven conflict between the parties."""

import random
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scheduling.common.errors import InvalidInputError, Problem, SchedulingError
from scheduling.common.records import quote
from scheduling.common.status import Status
from scheduling.generating import generate_case
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing, assumed_time_value, share_savings
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.interstage.scenarios import solve

MOST_STUDENTS = 500
FEWEST_ORDERS, USUAL_ORDERS, MOST_ORDERS = 4, 5, 8
LARGEST_SEED = 999_999_999
_LONGEST_NAME = 100
_MOST_DRAWS = 2_000  # Far more than are needed: even at four orders, several draws in a hundred have a conflict.
_AMPLE_SECONDS = 60


@dataclass(frozen=True)
class Exercise:
    """A case and its answers, all of them proven."""

    student: str
    case: InterstageCase
    outcomes: tuple[Outcome, ...]
    coordination: Coordination
    picks: Mechanism2
    sharing: Sharing


def numbered(count: int) -> list[str]:
    _check_count(count)
    return [f"Student {number}" for number in range(1, count + 1)]


def read_names(text: str) -> list[str]:
    r"""One student a line. Cells that are pasted side by side make one name.

    >>> read_names("Group\tA\n\n  Group B ")
    ['Group A', 'Group B']
    """
    lines: dict[str, int] = {}
    found, problems = [], []
    for number, line in enumerate(text.splitlines(), 1):
        visible = "".join(it for it in line if it.isspace() or unicodedata.category(it) not in ("Cc", "Cs"))
        if not (name := unicodedata.normalize("NFC", " ".join(visible.strip("\ufeff\u200b").split()))):
            continue
        if len(name) > _LONGEST_NAME:
            problems.append(
                Problem(f"line {number}", f"a name has at most {_LONGEST_NAME} characters; give one a line")
            )
        elif (first := lines.setdefault(name.casefold(), number)) != number:
            problems.append(Problem(f"line {number}", f"{quote(name)} is also in line {first}; add an initial to one"))
        found.append(name)
    if problems:
        raise InvalidInputError(problems[:20])
    _check_count(len(found))
    return found


def make_exercises(students: Sequence[str], seed: int, orders: int = USUAL_ORDERS) -> Iterator[Exercise]:
    """An exercise follows from the seed, the size and the name, so a late student changes nobody else's."""
    if not FEWEST_ORDERS <= orders <= MOST_ORDERS:
        raise InvalidInputError.at("orders", f"found {orders}, expected {FEWEST_ORDERS} to {MOST_ORDERS}")
    taken: set[InterstageCase] = set()
    for student in students:
        draw = random.Random(f"{seed}/{student}")
        for _ in range(_MOST_DRAWS):
            # A tight promise and scarce vehicles make a conflict several times as likely, and without
            # a markup nobody would wait for a regular vehicle.
            case = generate_case(
                orders, draw.randint(0, LARGEST_SEED), express_markup=2, vehicles_per_departure=1, promise="tight"
            )
            if case not in taken and (exercise := _with_conflict(student, case)):
                taken.add(case)
                yield exercise
                break
        else:
            raise SchedulingError(f"No case with a conflict was found for {student}; try another seed.")


def _with_conflict(student: str, drawn: InterstageCase) -> Exercise | None:
    """In a conflict the parties pick different plans, so each loses something when the other decides."""
    together = solve(drawn, "coordinate", time_limit=_AMPLE_SECONDS)
    picks = together.mechanism2
    if picks is None or not (picks.manufacturer_price and picks.provider_price):
        return None
    answers = [solve(drawn, it, time_limit=_AMPLE_SECONDS) for it in Scenario if it is not Scenario.COORDINATE]
    outcomes = tuple(it for it in answers if isinstance(it, Outcome))
    worth = assumed_time_value(drawn)
    sharing = share_savings(together, outcomes[0], worth)
    if sharing is None or {together.status, *(it.status for it in outcomes)} != {Status.OPTIMAL}:
        return None
    case = drawn.replace(name=f"Exercise for {student}", description="Made up at random.", time_value=worth)
    return Exercise(student, case, outcomes, together, picks, sharing)


def _check_count(count: int) -> None:
    if not 1 <= count <= MOST_STUDENTS:
        raise InvalidInputError.at("students", f"found {count:,}, expected 1 to {MOST_STUDENTS}")
