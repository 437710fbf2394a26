"""A system's reliability from its parts', given or taken from the tests and analyses of the same spec."""

from reportgen.evaluation.kind import AnalysisKind
from reportgen.kinds.system.design import validate_sources
from reportgen.kinds.system.exhibits import EXHIBITS
from reportgen.kinds.system.finding import find
from reportgen.kinds.system.spec import REQUIREMENT, SystemSpec
from reportgen.kinds.system.words import WORDS

KIND = AnalysisKind(
    title="System reliability",
    model=SystemSpec,
    requirement=REQUIREMENT,
    validate=validate_sources,
    columns=lambda _: (),
    find=find,
    words=WORDS,
    exhibits=EXHIBITS,
)
