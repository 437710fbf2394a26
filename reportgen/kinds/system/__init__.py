"""A system's reliability from its parts', given or taken from the tests and analyses of the same spec."""

from reportgen.evaluation.legacy import AnalysisKind
from reportgen.kinds.system.finding import evaluate
from reportgen.kinds.system.plan_view import plan_view
from reportgen.kinds.system.sources import source_faults
from reportgen.kinds.system.spec import SystemSpec
from reportgen.kinds.system.words import GLOSSARY, describe

KIND = AnalysisKind(
    "System reliability",
    SystemSpec,
    lambda _: (),
    evaluate,
    describe,
    GLOSSARY,
    source_faults,
    review=SystemSpec.doubts,
    view=plan_view,
)
