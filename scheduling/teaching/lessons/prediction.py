"""How a student's prediction compares with the computed answer."""

from dataclasses import dataclass

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.teaching.lessons.lesson import Worked


@dataclass(frozen=True)
class Prediction:
    """The text of the chosen option, and the estimated figure."""

    option: str
    guess: Number


def choice_verdict(worked: Worked, choice: int) -> str:
    """With no proof, a student who differs from the search may yet be right."""
    if worked.proven:
        return "Right." if choice in worked.right else "Not this time."
    return "Matches the best found." if choice in worked.right else "Differs from the best found."


def estimate_verdict(case: InterstageCase, worked: Worked, guess: Number) -> tuple[str, str]:
    """A word of judgement, and the comparison in figures."""
    estimate = worked.estimate
    said, answer = estimate.shown(case, guess), estimate.shown(case, estimate.answer)
    source = "the answer" if worked.proven else "the best found"
    if guess == estimate.answer:
        return "Spot on." if worked.proven else "A match.", f"You said {said}, and that is {source}."
    miss = estimate.shown(case, max(guess - estimate.answer, estimate.answer - guess))
    side = "above" if guess > estimate.answer else "below"
    far = f"Too {'high' if side == 'above' else 'low'}." if worked.proven else "Some way apart."
    return "Close." if estimate.is_close(guess) else far, f"You said {said}, which is {miss} {side} {source}, {answer}."
