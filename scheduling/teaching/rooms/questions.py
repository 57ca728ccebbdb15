"""A lesson's prediction as a question to the room, and the count of its votes."""

import re
import statistics
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from scheduling.interstage.case import InterstageCase
from scheduling.teaching.lessons import LESSONS
from scheduling.teaching.lessons.lesson import Estimate, Worked, options
from scheduling.teaching.rooms.state import Poll, Question, Room, Solution, Vote
from scheduling.wording import units


class Tally(NamedTuple):
    """The option is plain text."""

    option: str
    votes: int
    is_right: bool


def question_of(
    number: int, case: InterstageCase, worked: Worked, escape: Callable[[str], str]
) -> tuple[Question, Solution]:
    """`escape` makes Markdown of the case's own words."""
    lesson, estimate = LESSONS[number], worked.estimate
    text = lesson.text(case, worked, escape)
    question = Question(
        lesson=number,
        title=lesson.title,
        situation=text["Situation"],
        choose=text["Choose"],
        options=tuple(options(text["Options"])),
        estimate=text["Estimate"],
        kind=estimate.kind,
        time_unit=case.time_unit,
        currency=case.currency,
    )
    return question, Solution(
        right=tuple(worked.right),
        figure=estimate.answer,
        start=estimate.start,
        is_proven=worked.proven,
        text=f"{text['Answer']}\n\n**Remember.** {text['Remember']}",
    )


def votes_of(room: Room, poll: Poll) -> list[Vote]:
    """Those of students who were removed do not count."""
    return [vote for vote in poll.votes if not room.students[vote.student].is_removed]


def tally(room: Room, poll: Poll) -> list[Tally]:
    chosen = [vote.option for vote in votes_of(room, poll)]
    offered = enumerate(poll.question.options)
    return [Tally(as_text(option), chosen.count(at), at in poll.solution.right) for at, option in offered]


def estimates(room: Room, poll: Poll) -> str:
    """The room's estimates beside the computed figure."""
    question, solution = poll.question, poll.solution
    case = room.setup.case.model_copy(update={"time_unit": question.time_unit, "currency": question.currency})
    estimate = Estimate(question.kind, solution.figure, solution.start)
    answer = f"{'The answer' if solution.is_proven else 'The best found'} is {estimate.shown(case, solution.figure)}."
    if not (guesses := [Fraction(vote.guess) for vote in votes_of(room, poll) if vote.guess is not None]):
        return f"{answer} Nobody gave an estimate."
    middle = estimate.shown(case, statistics.median(guesses))
    if len(guesses) == 1:
        return f"{answer} The one estimate was {middle}."
    close = sum(map(estimate.is_close, guesses))
    return f"{answer} The median of {units.count(len(guesses), 'estimate')} was {middle}, and {close} came close."


def as_text(markdown: str) -> str:
    r"""An option without its escapes.

    >>> as_text(r"Order \*1\*: \$5")
    'Order *1*: $5'
    """
    return re.sub(r"\\(.)", r"\1", markdown).replace("\N{WORD JOINER}", "")
