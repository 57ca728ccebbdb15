"""The exceptions that the library raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass


class SchedulingError(Exception):
    """Base of every error that the library raises on purpose."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input: where it is, and what was found and expected there."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InvalidInputError(SchedulingError):
    """The input is wrong. `problems` lists every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, place: str, cause: str) -> "InvalidInputError":
        """The error for a single fault."""
        return cls([Problem(place, cause)])

    def within(self, source: str) -> "InvalidInputError":
        """The same faults, with `source` (a file's name, say) in front of each place."""
        return InvalidInputError(Problem(f"{source}, {p.place}" if p.place else source, p.cause) for p in self.problems)


class BrokenPlanError(SchedulingError):
    """A solver returned a plan that the checker refused. This is a bug in the library, not in the input."""
