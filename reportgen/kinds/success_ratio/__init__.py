"""Success-ratio tests: one-shot items, each of which passes or fails its trial."""

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.success_ratio import design, exhibits, finding, log, spec, words

KIND = TestKind(
    title="Success ratio",
    model=spec.SuccessRatioSpec,
    requirement=spec.REQUIREMENT,
    options=spec.OPTIONS,
    design=design.design_test,
    columns=log.columns,
    blank_log=log.blank_log,
    find=finding.find,
    words=words.WORDS,
    exhibits=exhibits.EXHIBITS,
)
