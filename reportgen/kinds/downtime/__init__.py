"""Downtime of a repaired item: MTBF, MTTR, three availabilities, and where the time went."""

from reportgen.evaluation.kind import AnalysisKind
from reportgen.kinds.downtime.exhibits import EXHIBITS
from reportgen.kinds.downtime.finding import find
from reportgen.kinds.downtime.log import columns
from reportgen.kinds.downtime.spec import REQUIREMENT, DowntimeSpec
from reportgen.kinds.downtime.words import WORDS

KIND = AnalysisKind(
    title="Downtime and availability",
    model=DowntimeSpec,
    requirement=REQUIREMENT,
    columns=columns,
    find=find,
    words=WORDS,
    exhibits=EXHIBITS,
)
