"""Whose job runs next, whose gives way, and whose is refused.

A visitor is a browser, and its tabs divide its share. An address only breaks ties, since a class may share one.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from scheduling.dashboard.background.jobs import BackgroundJob

_LONGEST_TURN = 8  # In first turns.


class Owner(NamedTuple):
    tab: str
    browser: str
    address: str = ""


class Claim(NamedTuple):
    """A job, the one whom it counts against, and the seconds for which it has run or waited at a stretch."""

    job: BackgroundJob[Any]
    owner: Owner
    seconds: float


class Pace(NamedTuple):
    """A job runs undisturbed for `least` seconds, in which most end. One that gave way is due again after a `turn`."""

    least: float = 2.0
    turn: float = 10.0


def in_order(waiting: Sequence[Claim], running: Sequence[Claim], served: Mapping[str, float]) -> list[Claim]:
    """One's second job waits behind another's first. `served` says when a job of each browser last began."""
    tabs, browsers, addresses = _counts(running)
    in_tab, in_queue = {}, {}
    for job, owner, _ in sorted(waiting, key=lambda it: (not it.job.task.urgent, it.job.pauses > 0, -it.seconds)):
        in_tab[job] = tabs[owner.tab], job.pauses > 0
        tabs[owner.tab] += 1
    for job, owner, seconds in sorted(waiting, key=lambda it: in_tab[it.job]):
        ties = addresses[owner.address], served.get(owner.browser, 0), -seconds
        in_queue[job] = browsers[owner.browser], job.pauses > 0, *ties
        browsers[owner.browser] += 1
    return sorted(waiting, key=lambda it: in_queue[it.job])


def who_gives_way(claim: Claim, running: Sequence[Claim], pace: Pace) -> Claim | None:
    """A job of the owner who holds most. Those who hold nothing take turns with the others, a new job at once."""
    tabs, browsers, addresses = _counts(running)
    # Some solvers begin anew after a pause, so turns grow longer, and one pause does not set off a chain of them.
    turn = pace.turn * min(2 ** (claim.job.pauses - 1), _LONGEST_TURN) if claim.job.pauses else 0

    def must_give_way(other: Claim) -> bool:
        mine, theirs = browsers[claim.owner.browser], browsers[other.owner.browser]
        if claim.owner.browser == other.owner.browser:
            mine, theirs = tabs[claim.owner.tab], tabs[other.owner.tab]
        is_due = mine == 0 and min(claim.seconds, other.seconds) >= turn
        is_ahead = claim.owner == other.owner and claim.job.task.urgent and not other.job.task.urgent
        return other.seconds >= pace.least and (theirs > mine + 1 or is_due or is_ahead)

    def weight(other: Claim) -> tuple[float, ...]:
        job, owner, seconds = other
        return browsers[owner.browser], tabs[owner.tab], addresses[owner.address], -job.pauses, seconds

    return max(filter(must_give_way, running), key=weight, default=None)


def who_is_refused(waiting: Sequence[Claim]) -> Claim | None:
    """The newest job of whoever takes most of the queue. Work that has begun is never refused.

    In the product of the two counts, neither one greedy browser nor many at one address can crowd out a newcomer.
    """
    tabs, browsers, addresses = _counts(waiting)

    def weight(claim: Claim) -> tuple[float, ...]:
        job, owner, _ = claim
        return browsers[owner.browser] * addresses[owner.address], tabs[owner.tab], job.created

    return max((claim for claim in reversed(waiting) if not claim.job.pauses), key=weight, default=None)


def _counts(claims: Sequence[Claim]) -> list[Counter[str]]:
    """For each tab, each browser and each address."""
    return [Counter(claim.owner[part] for claim in claims) for part in range(len(Owner._fields))]
