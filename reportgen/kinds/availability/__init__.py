"""Tests of steady-state availability, over a fixed number of cycles of running and repair."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.availability import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Availability",
    model=spec.AvailabilitySpec,
    requirement=spec.REQUIREMENT,
    options=spec.OPTIONS,
    design=design.design,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
