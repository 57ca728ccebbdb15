"""Compile the solvers ahead of time: `python -m scheduling.interstage.solvers`."""

from scheduling.interstage.solvers.kernel import fill_cache

if __name__ == "__main__":
    fill_cache()
