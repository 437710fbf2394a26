"""Contractual plans and accept/reject reports for reliability compliance tests.

`load(path)` gives a `Program`. `reportgen.stats` holds the numerics, and is usable alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from reportgen.problems import InputError, Problem
from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.evaluation.plan import Plan
    from reportgen.evaluation.result import Result
    from reportgen.program import Program, Written, load

__all__ = ["InputError", "Plan", "Problem", "Program", "Result", "Written", "__version__", "load"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that `reportgen --help` and `reportgen.stats` do not pay for the rest."""
    if name == "stats":
        return import_module("reportgen.stats")
    if name in __all__:
        return getattr(import_module("reportgen.program"), name)
    raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
