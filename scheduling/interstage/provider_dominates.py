"""The scenario in two moves: the 3PL's cheapest offer, then the manufacturer's fastest plan with those vehicles."""

from collections.abc import Callable
from typing import NamedTuple

from scheduling.common.control import PROOF_SECONDS, Control, Throttle
from scheduling.common.numbers import share
from scheduling.interstage import reasons
from scheduling.interstage.earlier import Earlier
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.results import Outcome, Scenario
from scheduling.interstage.single_plan import Report, infeasible, outcome_of
from scheduling.interstage.solvers.delivery.line import ANY_COST
from scheduling.interstage.solvers.instance import NEVER, Solution
from scheduling.interstage.solvers.offer.answer import OfferAnswer
from scheduling.interstage.solvers.offer.search import OfferSearch, vehicles_of
from scheduling.interstage.solvers.offer.week_search import offer_search_for

_SCENARIO = Scenario.PROVIDER_DOMINATES
_SHARE_FOR_THE_OFFER = 0.8


class _Answered(NamedTuple):
    """An offer, the fastest plan so far with its vehicles, and a floor on that plan's makespan."""

    offer: Solution
    best: Solution
    least_makespan: int

    @property
    def rank(self) -> tuple[int, int]:
        return self.best.makespan, self.least_makespan


class _Offers:
    """The cheapest offers and the highest floor of all searches, and of the earlier results of this case."""

    def __init__(self, encoding: Encoding, earlier: Earlier[Outcome]) -> None:
        self._encoding, self._earlier = encoding, earlier
        self._searches: list[OfferSearch] = []
        self._known: list[_Answered] = []
        self._known_floor = 0
        for it in earlier.same:
            assert it.offer
            assert it.plan
            assert it.bound
            least_makespan = encoding.time.steps(it.bound.makespan)
            self._known.append(_Answered(encoding.solution(it.offer), encoding.solution(it.plan), least_makespan))
            self._known_floor = max(self._known_floor, encoding.money.steps(it.bound.cost))

    @property
    def floor(self) -> int:
        return max([self._known_floor, *(search.floor for search in self._searches)])

    @property
    def cost(self) -> int:
        found = (search.offers[0].cost for search in self._searches if search.offers)
        return min([NEVER, *found, *(it.offer.cost for it in self._known)])

    def cheapest(self) -> list[Solution]:
        """Each with other vehicles. Those from an earlier case count only where no fresh one is as cheap."""
        cost = self.cost
        offers = next((list(it.offers) for it in self._searches if it.offers and it.offers[0].cost == cost), [])
        for known in self._known:
            if known.offer.cost == cost and vehicles_of(known.offer) not in map(vehicles_of, offers):
                offers.append(known.offer)
        return offers

    def with_known(self, now: _Answered) -> _Answered:
        """An answer depends only on the vehicles, so an earlier one for the same vehicles still holds."""
        alike = [now, *(it for it in self._known if vehicles_of(it.offer) == vehicles_of(now.offer))]
        best = min((it.best for it in alike), key=lambda plan: plan.makespan)
        return _Answered(now.offer, best, max(it.least_makespan for it in alike))

    def search(self, control: Control, on_change: Callable[[], None]) -> None:
        """Equally cheap offers allow different makespans. So a search without the earlier sequences goes first, and
        what it proves quickly does not depend on what was solved before.
        """
        earlier = self._earlier
        offers = (it.offer for it in (*earlier.same, *earlier.others) if it.offer)
        sequences = [sequence for _, sequence in earlier.sequences(offers)]
        main = self._begin(control, on_change)
        for sequence in sequences:
            main.try_sequence(sequence)
        if self.cost < NEVER:
            with control.part(1, at_most=PROOF_SECONDS) as part:
                fresh = self._begin(part, on_change)
                fresh.run()
            if self.floor >= self.cost or control.stopped:
                return
            for offer in fresh.offers:
                main.try_sequence(offer.sequence)
            main.floor = self.floor
        main.run()

    def _begin(self, control: Control, on_change: Callable[[], None]) -> OfferSearch:
        self._searches.insert(0, offer_search_for(control, self._encoding.instance, self._encoding.promise, on_change))
        return self._searches[0]


def provider_dominates(control: Control, encoding: Encoding, earlier: Earlier[Outcome], report: Report) -> Outcome:
    instance, throttle, offers = encoding.instance, Throttle(), _Offers(encoding, earlier)
    answers: dict[Solution, OfferAnswer] = {}

    def answered(offer: Solution) -> _Answered:
        if answer := answers.get(offer):
            return offers.with_known(_Answered(offer, answer.best, answer.least_makespan))
        return offers.with_known(_Answered(offer, offer, instance.least_makespan))

    def leader() -> _Answered | None:
        return min(map(answered, answers or offers.cheapest()), key=lambda it: it.rank, default=None)

    def outcome() -> Outcome:
        if not (found := leader()):
            return outcome_of(control, _SCENARIO, None, None)
        offered = encoding.plan(found.offer, keep_promise=True)
        plan = encoding.plan(found.best, offer=offered)
        return outcome_of(control, _SCENARIO, plan, encoding.point(found.least_makespan, offers.floor), offered)

    def on_change() -> None:
        if offers.cost < NEVER and throttle.due():
            report(outcome())

    def on_new_offer() -> None:
        part.note_gap(share(cost - offers.floor, cost) if (cost := offers.cost) < NEVER else None)
        on_change()

    with control.part(_SHARE_FOR_THE_OFFER) as part:
        offers.search(part, on_new_offer)
    if offers.floor > ANY_COST:
        return infeasible(control, _SCENARIO, reasons.why_no_plan(control, encoding, _SCENARIO))
    report(outcome())
    for offer, best, _ in [*map(answered, offers.cheapest())]:
        start = best if vehicles_of(best) == vehicles_of(offer) else offer  # It also says which vehicles there are.
        answers[offer] = OfferAnswer(control, instance, start, on_change)
    for answer in answers.values():
        answer.sketch()
    if chosen := leader():
        answers = {chosen.offer: answers[chosen.offer]}
        if chosen.least_makespan < chosen.best.makespan:
            answers[chosen.offer].run()
    return outcome()
