"""Tests of Weibull lives on positions where each failed unit is replaced: for early failures, and for wear-out."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.weibull_renewal import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Weibull renewals",
    model=spec.WeibullRenewalSpec,
    requirement=spec.REQUIREMENT,
    options=spec.OPTIONS,
    design=design.design,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
