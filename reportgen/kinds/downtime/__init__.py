"""Downtime of a repaired item: MTBF, MTTR, three availabilities, and where the time went."""

from reportgen.evaluation.legacy import AnalysisKind
from reportgen.kinds.downtime.finding import evaluate
from reportgen.kinds.downtime.periods import columns
from reportgen.kinds.downtime.spec import DowntimeSpec, describe

GLOSSARY = {
    "MTBF": "Mean time between failures: the operating time for each failure of an item that is repaired.",
    "MTTR": "Mean time to repair: the active corrective maintenance for each failure, without delays.",
    "Outage": "An unbroken stretch of downtime, whatever its causes.",
    "Inherent availability": "MTBF ÷ (MTBF + MTTR): the share of time up, were repairs the only downtime.",
    "Achieved availability": "The share of time up, counting repairs and preventive maintenance.",
    "Operational availability": "The share of time up, counting all downtime, delays included.",
}

KIND = AnalysisKind("Downtime and availability", DowntimeSpec, columns, evaluate, describe, GLOSSARY)
