"""What every command that solves has in common: Ctrl-C, refusals and the exit status."""

import json
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

import typer
from rich.console import Console

from scheduling.cli.inputs import Inputs
from scheduling.cli.printing import literal, print_problems, print_understood
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.files.results.family import Answer
from scheduling.interstage.case import InterstageCase, confirmed

Result = TypeVar("Result")

# Where answers differ, the first of these that occurs decides.
_EXIT_STATUSES = {Status.INVALID: 2, Status.INFEASIBLE: 3, Status.UNKNOWN: 4}
_INTERRUPTED = 130


class DealOptions(NamedTuple):
    """Each one that is given replaces the case's own."""

    time_value: Number | None = None
    benchmark: str | None = None
    power: Number | None = None

    def applied_to(self, case: InterstageCase) -> InterstageCase:
        if self.time_value is not None:
            case = confirmed(case.replace(time_value=self.time_value), "time_value")
        given = {"benchmark": self.benchmark and str(self.benchmark), "power": self.power}
        changes = {name: value for name, value in given.items() if value is not None}
        return case.replace(deal=case.deal.replace(**changes)) if changes else case


class Invocation:
    """One run of a command. Messages go to `errors`, so that standard output holds only the answers."""

    def __init__(self) -> None:
        self.errors = Console(stderr=True)
        self.stop = threading.Event()

    def case(self, inputs: Inputs, path: str, terms: DealOptions) -> InterstageCase:
        """For the commands that know only the interstage model."""
        case = self.any_case(inputs, path, terms, _require_interstage)
        assert isinstance(case, InterstageCase)
        return case

    def any_case(self, inputs: Inputs, path: str, terms: DealOptions, admit: Callable[[Case], None]) -> Case:
        case = inputs.case(path, partial(print_understood, self.errors), admit)
        return terms.applied_to(case) if isinstance(case, InterstageCase) else case

    def finish(self, label: str, work: Callable[[], Result]) -> Future[Result]:
        """Do `work`, which should heed `stop`, and return once it is done."""
        # Python only sees Ctrl-C in the main thread, and not while that is inside a solver's native code.
        with self.errors.status(literal(label)), self._stopped_by_ctrl_c(), ThreadPoolExecutor(1) as worker:
            job = worker.submit(work)
            while not wait([job], timeout=0.1).done:
                pass
        return job

    def exit_status(self, statuses: Iterable[Status] = ()) -> int:
        found = set(statuses)
        if self.stop.is_set():
            self.errors.print("Stopped.")
            return _INTERRUPTED
        return next((code for status, code in _EXIT_STATUSES.items() if status in found), 0)

    @contextmanager
    def _stopped_by_ctrl_c(self) -> Iterator[None]:
        """Ctrl-C ends the solve with its best plan so far. A second one ends the process at once."""

        def interrupt(*_: object) -> None:
            self.stop.set()
            signal.signal(signal.SIGINT, signal.SIG_DFL)

        previous = signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)


def _require_interstage(case: Case) -> None:
    if not isinstance(case, InterstageCase):
        cause = f'this command is for interstage cases, and this case is of the model "{case.model}"'
        raise InvalidInputError.at("", f'{cause}; use "interstage solve", with --output to keep the results')


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        print_problems(Console(stderr=True), error.problems)
        raise typer.Exit(_EXIT_STATUSES[Status.INVALID]) from None


def print_json(fields: Answer) -> None:
    print(json.dumps(fields), flush=True)
