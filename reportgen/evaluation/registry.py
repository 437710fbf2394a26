"""The table of kinds. Each is the package of its name, with a `KIND`, and the template of its name."""

from importlib import import_module
from typing import cast

from reportgen.evaluation.kind import AnalysisKind, TestKind

TESTS = (
    "success_ratio",
    "failure_rate",
    "weibull_renewal",
    "availability",
    "variables",
    "sensitivity",
)
ANALYSES = (
    "life_data",
    "maintainability",
    "system",
    "downtime",
)


def kind_of_test(name: str) -> TestKind:
    return cast(TestKind, kind(name))


def kind_of_analysis(name: str) -> AnalysisKind:
    return cast(AnalysisKind, kind(name))


def kind(name: str) -> TestKind | AnalysisKind:
    """Imported on first use, so that a spec pays only for the kinds that it has."""
    return cast(TestKind | AnalysisKind, import_module(f"reportgen.kinds.{name}").KIND)
