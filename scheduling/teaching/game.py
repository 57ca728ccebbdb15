"""The negotiation game: alternating offers of a plan and a payment. Each move returns a new game."""

import math
import random
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number, show, simplest
from scheduling.common.surplus import Surplus
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing, assumed_time_value, share_savings, time_value_of
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome

FEWEST_ROUNDS, MOST_ROUNDS = 2, 10
# The opening demand is drawn: a known one would give the hidden worth of time away in the first offer.
OPENING_PERCENT = (80, 95)
# Of the case's worth of time. The gap keeps the hidden one well away from it.
_HIDDEN_PERCENT = (*range(50, 81, 5), *range(125, 201, 10))
_PAYMENT_STEPS = 20


class Party(StrEnum):
    MANUFACTURER = "manufacturer"
    PROVIDER = "3pl"

    @property
    def other(self) -> "Party":
        return Party.PROVIDER if self is Party.MANUFACTURER else Party.MANUFACTURER


class Strategy(StrEnum):
    TOUGH = "tough"
    SOFT = "soft"


LAST_PERCENT = {Strategy.TOUGH: 60, Strategy.SOFT: 30}


@dataclass(frozen=True)
class Offer:
    """The payment goes from the 3PL to the manufacturer; a negative one goes the other way."""

    party: Party
    round: int
    plan: Plan
    payment: Number
    message: str = ""


@dataclass(frozen=True)
class Computer:
    party: Party
    strategy: Strategy
    opening: Fraction

    def demand(self, number: int, rounds: int) -> Fraction:
        """The share of the largest joint saving that it holds out for in the round with this number."""
        elapsed = Fraction(number - 1, rounds - 1)
        conceded = elapsed**3 if self.strategy is Strategy.TOUGH else 1 - (1 - elapsed) ** 2
        return self.opening - conceded * (self.opening - Fraction(LAST_PERCENT[self.strategy], 100))


@dataclass(frozen=True, kw_only=True)
class Game:
    """`best` is the Nash deal at equal power, at the manufacturer's true worth of time, which may be hidden.

    A game with `secret_of` is one side's copy: that party's figures are zeros in it, and `best` means nothing.
    """

    case: InterstageCase
    coordination: Coordination
    best: Sharing
    rounds: int
    computer: Computer | None
    offers: tuple[Offer, ...] = ()
    is_over: bool = False
    deal: Offer | None = None
    secret_of: Party | None = None

    @property
    def turn(self) -> Party:
        """The student opens against the computer; otherwise the manufacturer does."""
        if self.offers:
            return self.offers[-1].party.other
        return self.computer.party.other if self.computer else Party.MANUFACTURER

    @property
    def round(self) -> int:
        """A round is one offer by each party."""
        return min(len(self.offers) // 2 + 1, self.rounds)

    @property
    def can_offer(self) -> bool:
        return not self.is_over and len(self.offers) < 2 * self.rounds

    @property
    def is_worth_hidden(self) -> bool:
        return not self.is_over and self.computer is not None and self.computer.party is Party.MANUFACTURER

    def gains(self, offer: Offer | None) -> dict[Party, Number]:
        """What each party gains in money over the benchmark. With no deal that is nothing."""
        if offer is None:
            return dict.fromkeys(Party, 0)
        before, plan = self.best.benchmark, offer.plan
        surplus = Surplus(self.best.time_value * (before.working_time - plan.working_time), before.cost - plan.cost)
        return dict(zip(Party, surplus.gains(offer.payment), strict=True))

    @property
    def nash_gain(self) -> Number:
        """What the Nash deal gives each party."""
        return simplest(Fraction(self.best.saving, 2))

    @property
    def left_on_the_table(self) -> Number:
        return simplest(self.best.saving - sum(self.gains(self.deal).values()))

    @property
    def distance_from_nash(self) -> Number:
        """The most by which a party's gain differs from its gain in the Nash deal."""
        return simplest(max(max(it - self.nash_gain, self.nash_gain - it) for it in self.gains(self.deal).values()))

    def offer(self, plan: Plan, payment: Number) -> "Game":
        """Turn down what is on the table, and propose this. The computer answers at once."""
        if not self.can_offer:
            raise InvalidInputError.at("offer", "no more offers can be made")
        if plan not in (*self.coordination.front, self.best.plan):
            raise InvalidInputError.at("plan", "expected one of the efficient plans")
        game = self._with(plan, payment)
        return game.played_by(self.computer) if self.computer else game

    def accept(self) -> "Game":
        if self.is_over or not self.offers:
            raise InvalidInputError.at("offer", "there is none to accept")
        return replace(self, is_over=True, deal=self.offers[-1])

    def walk_away(self) -> "Game":
        return replace(self, is_over=True)

    def _with(self, plan: Plan, payment: Number) -> "Game":
        return replace(self, offers=(*self.offers, Offer(self.turn, self.round, plan, simplest(payment))))

    def played_by(self, computer: Computer) -> "Game":
        """After the computer's move. It takes a last offer that gives it anything at all."""
        wanted = computer.demand(self.round, self.rounds) * self.best.saving
        offered = self.gains(self.offers[-1])[computer.party] if self.offers else 0
        if offered >= wanted or (offered > 0 and not self.can_offer):
            return self.accept()
        if not self.can_offer:
            return self.walk_away()
        # A round amount, rounded in its own favour by less than the share that it leaves to the student.
        step = Fraction(10) ** math.floor(math.log10(Fraction(self.best.saving, _PAYMENT_STEPS)))
        unpaid = self.gains(Offer(computer.party, self.round, self.best.plan, 0))[computer.party]
        received = math.ceil((wanted - unpaid) / step) * step
        return self._with(self.best.plan, received if computer.party is Party.MANUFACTURER else -received)


def new_game(
    case: InterstageCase,
    coordination: Coordination,
    benchmark: Outcome | Plan,
    *,
    student: Party | None,
    strategy: Strategy = Strategy.TOUGH,
    rounds: int = 5,
    seed: int = 1,
) -> Game | None:
    """`student` is `None` when two students play. There is no game without a benchmark, or with nothing to gain."""
    if not FEWEST_ROUNDS <= rounds <= MOST_ROUNDS:
        raise InvalidInputError.at("rounds", f"found {show(rounds)}, expected {FEWEST_ROUNDS} to {MOST_ROUNDS}")
    draw = random.Random(seed)
    opening = draw_opening(draw)
    computer = Computer(student.other, strategy, opening) if student else None
    worths = hidden_worths(case, draw) if student is Party.PROVIDER else [time_value_of(case)]
    for worth in worths:
        if (best := share_savings(coordination, benchmark, worth)) and best.saving > 0:
            return Game(case=case, coordination=coordination, best=best, rounds=rounds, computer=computer)
    return None


def draw_opening(draw: random.Random) -> Fraction:
    return Fraction(draw.randint(*OPENING_PERCENT), 100)


def hidden_worths(case: InterstageCase, draw: random.Random) -> list[Number]:
    """Worths of time well away from the case's, in a random order, each to two digits."""
    visible = case.time_value or assumed_time_value(case)
    percents = draw.sample(_HIDDEN_PERCENT, len(_HIDDEN_PERCENT))
    worths = (simplest(Fraction(f"{float(visible) * percent / 100:.2g}")) for percent in percents)
    return [worth for worth in worths if worth <= LARGEST_VALUE]
