"""Tests of steady-state availability, over a fixed number of cycles of running and repair."""

from reportgen.evaluation.legacy import TestKind
from reportgen.kinds.availability.design import GLOSSARY, compare, design, review
from reportgen.kinds.availability.spec import AvailabilitySpec

KIND = TestKind("Availability", AvailabilitySpec, design, GLOSSARY, review, compare)
