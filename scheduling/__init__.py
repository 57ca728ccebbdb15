"""Interstage: scheduling production and transport between a manufacturer and its logistics provider.

The names in `__all__` are the public API. Everything else in the package may change.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scheduling.api import *  # noqa: F403
else:  # The names load on first use, so that the command is in control before the slow imports start.

    def __getattr__(name):
        # `from scheduling import paths` asks here first, and must fall through to the submodule.
        is_other = name != "__all__" and (name.startswith("_") or find_spec(f"scheduling.{name}"))
        if is_other or name not in ("__all__", *import_module("scheduling.api").__all__):
            raise AttributeError(f"module 'scheduling' has no attribute {name!r}")
        return getattr(import_module("scheduling.api"), name)

    def __dir__():
        return [*globals(), *import_module("scheduling.api").__all__]
