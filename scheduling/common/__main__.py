"""Compile the solvers ahead of time: `python -m scheduling.common`."""

import os
import sys

from scheduling.common.kernel import fill_cache

if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # The first visitor's page goes first.
    fill_cache()
