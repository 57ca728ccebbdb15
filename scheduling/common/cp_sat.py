"""Running a CP-SAT model under a solve's time limit and Stop, where OR-Tools is installed."""

from __future__ import annotations

import importlib
import logging
from functools import cache
from typing import TYPE_CHECKING

from scheduling.common.control import Control

if TYPE_CHECKING:
    from ortools.sat.python import cp_model


@cache
def has_cp_sat() -> bool:
    """OR-Tools has no wheels for some systems. A search then skips its CP-SAT steps, and what they would prove."""
    try:
        importlib.import_module("ortools")
    except ImportError:
        logging.getLogger(__name__).warning(
            "OR-Tools is not installed, so some searches find poorer plans or none, and prove less."
        )
        return False
    return True


def run_cp_sat(
    control: Control,
    model: cp_model.CpModel,
    *,
    work: float | None = None,
    workers: int = 1,
    full_relaxation: bool = False,
) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
    """Solve a model. With one worker and a limit on `work` (roughly seconds) every run gives the same answer."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = min(control.remaining, 1e9)
    if full_relaxation:  # Circuits get their cuts only from the strongest linear relaxation.
        solver.parameters.linearization_level = 2
        if workers > 1:
            solver.parameters.subsolvers.append("max_lp")
    if work is not None:
        solver.parameters.max_deterministic_time = work
    with control.interrupting(solver.stop_search):
        return solver, solver.solve(model)
