"""Tests of an MTBF, for items whose failure rate is constant."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.failure_rate import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Constant failure rate",
    model=spec.FailureRateSpec,
    requirement=spec.REQUIREMENT,
    options=spec.OPTIONS,
    design=design.design,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
