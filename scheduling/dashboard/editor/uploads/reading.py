"""What a model's reader is given and gives back, and the questions and answers in between."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Generic, TypeVar

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.files.choices import AmbiguousInputError, Choices, Question
from scheduling.files.tables.understood import Understood

Subject = TypeVar("Subject")  # What is read into: a case, or a plan made by hand.


@dataclass(frozen=True)
class Source:
    """An uploaded file, or text that was pasted or typed."""

    name: str
    content: bytes | str


@dataclass(frozen=True)
class PageQuestion(Question):
    """A question of the page's own, such as what a file holds. Its answer does not reach `Choices`."""


@dataclass(frozen=True)
class GivenAnswer:
    question: Question
    value: str

    def fits(self, question: Question | None) -> bool:
        """Whether this answers `question` too: it is the same one, and still offers the value."""
        return bool(question and question.text == self.question.text and self.value in question.answers)


@dataclass(frozen=True)
class UploadRequest(Generic[Subject]):
    """Read `source` into `case`, with the answers given so far."""

    source: Source
    case: Subject
    answers: tuple[GivenAnswer, ...] = ()

    @property
    def choices(self) -> Choices:
        answers = [answer for answer in self.answers if not isinstance(answer.question, PageQuestion)]
        preselected = Choices(offered="use")
        return reduce(lambda choices, answer: choices.answer(answer.question, answer.value), answers, preselected)

    def answered(self, option: str) -> str | None:
        return next((answer.value for answer in self.answers if answer.question.option == option), None)

    def ask(self, option: str, text: str, answers: Mapping[str, str]) -> str:
        """The user's answer. Until there is one, the reading ends here and the page asks."""
        if (value := self.answered(option)) is None:
            raise AmbiguousInputError("", PageQuestion(option, text, dict(answers)))
        return value


@dataclass(frozen=True)
class Reading(Generic[Subject]):
    """The new case and its report, in plain text. `cautions` are what the user should check.

    Each of the `follow_ups` draws inputs or a button for that.
    """

    case: Subject
    headline: str
    understood: tuple[Understood, ...] = ()
    cautions: tuple[str, ...] = ()
    follow_ups: tuple[Callable[[], None], ...] = ()


Reader = Callable[[UploadRequest[Subject]], Reading[Subject]]


@dataclass
class Upload(Generic[Subject]):
    """One source on its way in. It has an open `question`, `problems` or a `reading`."""

    source: Source
    answers: list[GivenAnswer] = field(default_factory=list)
    question: Question | None = None
    problems: tuple[Problem, ...] = ()
    reading: Reading[Subject] | None = None

    def answer(self, step: int, value: str, read: Reader[Subject], case: Subject) -> None:
        """Answer question number `step`, perhaps anew. Later answers stand where the same question comes again."""
        question = self.questions()[step]
        self.answers, later = [*self.answers[:step], GivenAnswer(question, value)], self.answers[step + 1 :]
        self.attempt(read, case)
        while kept := next((answer for answer in later if answer.fits(self.question)), None):
            later.remove(kept)
            self.answers.append(GivenAnswer(self.questions()[-1], kept.value))
            self.attempt(read, case)

    def attempt(self, read: Reader[Subject], case: Subject) -> None:
        self.question, self.problems, self.reading = None, (), None
        try:
            self.reading = read(UploadRequest(self.source, case, tuple(self.answers)))
        except AmbiguousInputError as error:
            self.question = error.question
        except InvalidInputError as error:
            self.problems = error.problems

    def questions(self) -> list[Question]:
        return [answer.question for answer in self.answers] + [question for question, _ in self.unanswered()]

    def unanswered(self) -> list[tuple[Question, str | None]]:
        """The open question, or else those that the reader answered itself, each with its answer."""
        if self.question:
            return [(self.question, None)]
        accounts = self.reading.understood if self.reading else ()
        assumed = {(it.question.option, it.question.column): it for account in accounts for it in account.assumptions}
        answered = {(answer.question.option, answer.question.column) for answer in self.answers}
        return [(it.question, it.value) for key, it in assumed.items() if key not in answered]
