"""Running a CP-SAT model under a solve's time limit and Stop."""

from ortools.sat.python import cp_model

from scheduling.common.control import Control


def run_cp_sat(
    control: Control,
    model: cp_model.CpModel,
    *,
    work: float | None = None,
    workers: int = 1,
    full_relaxation: bool = False,
) -> tuple[cp_model.CpSolver, cp_model.CpSolverStatus]:
    """Solve a model. With one worker and a limit on `work` (roughly seconds) every run gives the same answer."""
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
