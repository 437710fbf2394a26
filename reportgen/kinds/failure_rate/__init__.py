"""Tests of an MTBF, for items whose failure rate is constant."""

from reportgen.evaluation.legacy import TestKind
from reportgen.kinds.failure_rate.compare import compare
from reportgen.kinds.failure_rate.design import GLOSSARY, design, review
from reportgen.kinds.failure_rate.spec import FailureRateSpec

KIND = TestKind("Constant failure rate", FailureRateSpec, design, GLOSSARY, review, compare)
