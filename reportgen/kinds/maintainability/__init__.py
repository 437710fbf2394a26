"""Maintainability: a lognormal distribution fitted to repair times."""

from reportgen.evaluation.kind import AnalysisKind
from reportgen.kinds.maintainability.exhibits import EXHIBITS
from reportgen.kinds.maintainability.finding import find
from reportgen.kinds.maintainability.log import columns
from reportgen.kinds.maintainability.spec import REQUIREMENT, MaintainabilitySpec
from reportgen.kinds.maintainability.words import WORDS

KIND = AnalysisKind(
    title="Maintainability analysis",
    model=MaintainabilitySpec,
    requirement=REQUIREMENT,
    columns=columns,
    find=find,
    words=WORDS,
    exhibits=EXHIBITS,
)
