"""Success-ratio tests: one-shot items, each of which passes or fails its trial."""

from reportgen.evaluation.legacy import TestKind
from reportgen.kinds.success_ratio.compare import compare
from reportgen.kinds.success_ratio.design import design, review
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.words import GLOSSARY

KIND = TestKind("Success ratio", SuccessRatioSpec, design, GLOSSARY, review, compare)
