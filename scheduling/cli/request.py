"""What `interstage solve` was asked for, and one scenario solved on those terms."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scheduling.cli.inputs import Inputs
from scheduling.cli.running import DealOptions, Invocation
from scheduling.common.case import Case
from scheduling.interstage.methods import Method
from scheduling.models import DEFAULT_MODEL, MODELS, model_of
from scheduling.solving import solve


@dataclass(frozen=True)
class Request:
    scenario: str | None
    inputs: Inputs
    time_limit: float
    gap: float
    method: Method
    as_json: bool
    output: Path | None
    terms: DealOptions

    def scenarios(self, model: str | None) -> tuple[str, ...]:
        if self.scenario:
            return (self.scenario,)
        return MODELS.get(model or DEFAULT_MODEL, MODELS[DEFAULT_MODEL]).scenarios


def attempt(case: Case, scenario: str, run: Invocation, **options: Any) -> Any:
    """A result whatever goes wrong, so that the cases after this one still get their answers."""
    model, started = model_of(case), time.monotonic()
    if run.stop.is_set():
        return model.unsolved(scenario, 0.0, "Stopped before this scenario was started.")
    job = run.finish(f"{case.name}: {scenario}", lambda: solve(case, scenario, stop=run.stop, **options))
    if error := job.exception():
        reason = f"The solver failed, which is a fault in Interstage: {type(error).__name__}: {error}"
        return model.unsolved(scenario, time.monotonic() - started, reason)
    return job.result()
