"""Tests of Weibull lives on positions where each failed unit is replaced: for early failures, and for wear-out."""

from reportgen.evaluation.legacy import TestKind
from reportgen.kinds.weibull_renewal.compare import compare
from reportgen.kinds.weibull_renewal.design import GLOSSARY, design
from reportgen.kinds.weibull_renewal.spec import WeibullRenewalSpec

KIND = TestKind("Weibull renewals", WeibullRenewalSpec, design, GLOSSARY, compare=compare)
