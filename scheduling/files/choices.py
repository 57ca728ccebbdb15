"""What a file can leave open, and how a user settles it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from scheduling.common.errors import InvalidInputError, Problem

NO_COLUMN = "none"
_ANSWERS_SHOWN = 12


@dataclass(frozen=True)
class Question:
    """`option` is a field of `Choices`, or "column" for a wanted `column`. `answers` maps values to labels."""

    option: str
    text: str
    answers: Mapping[str, str]
    column: str = ""

    def flag(self, value: str) -> str:
        """The command's option that gives this answer."""
        value = f"{self.column}={value}" if self.column else value
        is_one_word = all(character.isalnum() or character in "=,:._-" for character in value)
        return f"--{self.option} {value}" if is_one_word else f'--{self.option} "{value}"'


@dataclass(frozen=True)
class Assumption:
    """A question that a reader answered itself, with `value`. The user may answer it otherwise."""

    question: Question
    value: str

    @property
    def way_out(self) -> str:
        """For the command and the library, which have no buttons."""
        others = {value: label for value, label in self.question.answers.items() if value != self.value}
        return " ".join(f"{label}: {self.question.flag(value)}." for value, label in others.items())


@dataclass(frozen=True)
class Choices:
    """The answers so far. A reader asks only for what the file itself does not settle."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    durations: Literal["h:mm", "m:ss"] | None = None
    unit: str | None = None
    totals: Literal["skip", "keep"] | None = None
    hidden: Literal["skip", "keep"] | None = None
    moments: Literal["elapsed", "calendar"] | None = None
    weeks: Literal["one", "several"] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    instance: str | None = None
    machines: str | None = None
    rows: Literal["orders", "machines"] | None = None
    offered: Literal["use", "skip"] | None = None

    def answer(self, question: Question, value: str) -> "Choices":
        if question.column:
            return replace(self, columns={**self.columns, question.column: value})
        change: dict[str, Any] = {question.option: value}
        return replace(self, **change)


class AmbiguousInputError(InvalidInputError):
    """The file can be read in more than one way. Answer `question`, and read it again."""

    def __init__(self, place: str, question: Question) -> None:
        ways = [
            question.flag(value) + ("" if label == value else f" ({label})")
            for value, label in list(question.answers.items())[:_ANSWERS_SHOWN]
        ]
        super().__init__([Problem(place, f"{question.text} Say which with {' or '.join(ways)}")])
        self.place = place
        self.question = question

    def within(self, source: str) -> "AmbiguousInputError":
        return AmbiguousInputError(f"{source}, {self.place}" if self.place else source, self.question)


@contextmanager
def collecting(problems: list[Problem]) -> Iterator[None]:
    """Add faults to `problems` and go on. A question still stops the reading."""
    try:
        yield
    except AmbiguousInputError:
        raise
    except InvalidInputError as error:
        problems += error.problems
