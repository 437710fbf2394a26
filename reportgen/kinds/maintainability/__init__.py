"""Maintainability: a lognormal distribution fitted to repair times."""

from reportgen.evaluation.legacy import AnalysisKind
from reportgen.kinds.maintainability.finding import evaluate
from reportgen.kinds.maintainability.repairs import repair_columns
from reportgen.kinds.maintainability.spec import MaintainabilitySpec, describe

GLOSSARY = {
    "Maintainability, M(t)": "The probability that a repair is finished within time t.",
    "MTTR": "Mean time to repair.",
}
KIND = AnalysisKind("Maintainability analysis", MaintainabilitySpec, repair_columns, evaluate, describe, GLOSSARY)
