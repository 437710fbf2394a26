"""A downtime analysis in words."""

from collections.abc import Iterator

from reportgen.evaluation.kind import AnalysisWords, Statement
from reportgen.evaluation.rows import pointer_to
from reportgen.formats import count, exact, number, percent, probability, stated, with_unit
from reportgen.kinds.downtime.finding import DowntimeFinding
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.problems import Problem

GLOSSARY = {
    "MTBF": "Mean time between failures: the operating time for each failure of an item that is repaired.",
    "MTTR": "Mean time to repair: the active corrective maintenance for each failure, without delays.",
    "Outage": "An unbroken stretch of downtime, whatever its causes.",
    "Inherent availability": "MTBF ÷ (MTBF + MTTR): the share of time up, were repairs the only downtime.",
    "Achieved availability": "The share of time up, counting repairs and preventive maintenance.",
    "Operational availability": "The share of time up, counting all downtime, delays included.",
}


def logged(time: float) -> str:
    """A sum of the log's durations, without zeros that the log did not have."""
    return exact(float(f"{time:.6g}")) if time < 1e6 else number(time)


def describe(spec: DowntimeSpec) -> str:
    return (
        f"From a log of each period's duration (in {spec.unit}) and state (up, corrective, preventive or delay): "
        "the MTBF, the MTTR, and the inherent, achieved and operational availability, "
        f"each with {stated(spec.confidence)} confidence limits, and where the downtime went. It gives no verdict."
    )


def statement(finding: DowntimeFinding) -> Statement:
    found, unit, confidence = finding.measures, finding.spec.unit, stated(finding.spec.confidence)
    up, total = (with_unit(logged(time), unit) for time in (found.totals["up"], sum(found.totals.values())))
    reason = (
        f"The item was up for {up} of {total}, "
        f"with {count(found.failures, 'failure')} in {count(found.outages, 'outage')}: "
        f"an operational availability of {percent(found.operational.value or 0)}."
    )
    mtbf = with_unit(number(found.mtbf.lower_one_sided or 0, "down"), unit)
    if (bound := found.operational.lower_one_sided) is None:
        shown = f"With {confidence} confidence, the MTBF is at least {mtbf}. "
        shown += "No repair time was seen, so the availability has no lower limit."
    else:
        shown = f"Each with {confidence} confidence, the operational availability is at least "
        shown += f"{percent(bound, 'down')} and the MTBF at least {mtbf}."
    estimate = f"Achieved availability {percent(found.achieved.value or 0)}"
    estimate += f", inherent {percent(found.inherent.value or 0)}"
    if found.mtbf.value is not None and found.mttr.value is not None:
        mtbf, mttr = (with_unit(number(each), unit) for each in (found.mtbf.value, found.mttr.value))
        estimate += f"; MTBF {mtbf}, MTTR {mttr}"
    return Statement(None, reason, shown, f"{estimate}.")


def warnings(finding: DowntimeFinding) -> Iterator[Problem]:
    log = finding.periods.log
    if rows := finding.periods.repairs_in_one_outage():
        message = (
            f"{count(len(rows), 'corrective row follows', 'corrective rows follow')} another with no up time between "
            f"({'first at ' if rows[1:] else ''}log {pointer_to(log, rows[0])}); each counts as a failure of its own."
        )
        hint = "List the periods in order. Give the rows of one repair the same label in a column 'job'."
        yield Problem("repairs_in_one_outage", message, log.places[rows[0]], hint)
    elif trend := finding.trend:  # A log that is not in order says nothing about a trend.
        message = (
            f"failures come {'more' if trend.statistic > 0 else 'less'} often as the log goes on "
            f"(Laplace test, p-value {probability(trend.p_value, 'up', 2)}), "
            "so the MTBF and the availabilities are averages that may not hold in future."
        )
        yield Problem("failure_trend", message, finding.spec.at(), "Analyse the earlier and later periods apart.")


WORDS = AnalysisWords(describe=describe, statement=statement, warnings=warnings, glossary=GLOSSARY)
