"""What is said of a sensitivity test."""

from reportgen.evaluation.kind import TestWords
from reportgen.kinds.sensitivity.words import plan, report

GLOSSARY = {
    "All-fire level": "The level of the stimulus at which the required share of units fires.",
    "No-fire level": "The level at which the required share of units does not fire.",
    "Shot": "One trial: one level of the stimulus, applied once to a unit of its own.",
    "Threshold, σ": "A unit fires at or above its threshold. σ measures how far the thresholds scatter.",
    "Overlap": "A fire at a lower level than a non-fire. Without one, σ cannot be estimated.",
    "Critical value": "How far the likelihood may fall inside a bound. A higher value gives a more cautious bound.",
    "Coverage": "The share of tests whose bound is on the safe side of the true level: its real confidence.",
    "Consumer's risk, β": "The chance of accepting product that misses a rated level.",
    "No-test": "A shot that says nothing about the item, for a recorded reason. It is listed and not counted.",
}

WORDS = TestWords(
    terms=plan.terms,
    plan_warnings=plan.warnings,
    statement=report.statement,
    warnings=report.warnings,
    notes=report.notes,
    glossary=GLOSSARY,
)
