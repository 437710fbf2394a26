"""Tests by variables: the readings of a few units show the share that lies within limits."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.variables import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Variables",
    model=spec.VariablesSpec,
    requirement=spec.REQUIREMENT,
    design=design.design_test,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
