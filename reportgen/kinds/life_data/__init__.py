"""Life data: distributions fitted to the times at which units failed or were last seen working."""

from reportgen.evaluation.kind import AnalysisKind
from reportgen.kinds.life_data.exhibits import EXHIBITS
from reportgen.kinds.life_data.finding import find
from reportgen.kinds.life_data.log import columns
from reportgen.kinds.life_data.spec import REQUIREMENT, LifeDataSpec
from reportgen.kinds.life_data.words import WORDS

KIND = AnalysisKind(
    title="Life data analysis",
    model=LifeDataSpec,
    requirement=REQUIREMENT,
    columns=columns,
    find=find,
    words=WORDS,
    exhibits=EXHIBITS,
)
