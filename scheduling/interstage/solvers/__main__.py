"""Compile the solvers ahead of time: `python -m scheduling.interstage.solvers`."""

import os
import sys

from scheduling.interstage.solvers.kernel import fill_cache

if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # The first visitor's page goes first.
    fill_cache()
