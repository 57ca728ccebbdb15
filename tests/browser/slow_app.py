"""The dashboard with a solver that finds a plan at once and never proves it, however fast the real one gets."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

import scheduling
import scheduling.dashboard

real_solve = scheduling.solve


def endless_solve(case, scenario, *, time_limit, method, stop, on_progress, start_from):
    result = replace(real_solve(case, scenario, method=method), status=scheduling.Status.FEASIBLE, bound=None)
    on_progress(result)
    stop.wait()
    print(f"ended {scenario}", flush=True)
    return result


scheduling.solve = endless_solve
app = st.App(Path(scheduling.dashboard.__file__).with_name("main.py"))
