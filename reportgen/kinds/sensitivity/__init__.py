"""Sensitivity tests: all-fire and no-fire levels, from shots whose levels a rule chooses one by one."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.sensitivity import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Sensitivity",
    model=spec.SensitivitySpec,
    requirement=spec.REQUIREMENT,
    design=design.design,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
