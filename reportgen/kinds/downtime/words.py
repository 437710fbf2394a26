"""A downtime analysis in words."""

from collections.abc import Iterator

from reportgen.digits import without_end_zeros
from reportgen.evaluation.kind import AnalysisWords, Statement
from reportgen.evaluation.rows import pointer_to
from reportgen.formats import count, listing, number, percent, probability, stated, with_unit
from reportgen.kinds.downtime.design import COUNTED, Observed
from reportgen.kinds.downtime.finding import DowntimeFinding
from reportgen.kinds.downtime.spec import Availability, DowntimeSpec
from reportgen.problems import Problem

_USELESS = 0.01
GLOSSARY = {
    "MTBF": "Mean time between failures: the up time for each failure, also called the MTTF. Where the repair is "
    "counted in, it is named MTTF + MTTR.",
    "MTBM": "Mean time between maintenance: the up time for each repair or preventive job.",
    "MDT": "Mean down time: all downtime, delays included, for each repair or preventive job.",
    "MTTR": "Mean time to repair: the active corrective maintenance for each failure, without delays.",
    "Outage": "An unbroken stretch of downtime, whatever its causes.",
    "Inherent availability": "MTTF ÷ (MTTF + MTTR): the share of time up, were repairs the only downtime.",
    "Achieved availability": "The share of time up, counting repairs and preventive maintenance.",
    "Operational availability": "The share of time up, counting all downtime, delays included.",
}


def logged(time: float) -> str:
    """A sum of the log's durations, without zeros that the log did not have."""
    return without_end_zeros(number(time, digits=6)) if time < 1e6 else number(time)


def _time(time: float, spec: DowntimeSpec) -> str:
    return with_unit(logged(time), spec.unit)


def rule(spec: DowntimeSpec) -> str:
    if not (required := spec.require):
        return "It gives no verdict."
    allowed = _time((1 - required.availability) * required.period, spec)
    if required.of != "operational":
        allowed += f" of {listing(COUNTED[required.of])} time, and less in proportion to any other"
    return (
        f"Accept if the {required.of} availability observed over the first {_time(required.period, spec)} of the log "
        f"is at least {stated(required.availability)}, which allows {allowed}{' of' * (required.of == 'operational')} "
        "downtime. That measures one period and carries no confidence: an item whose long-run availability is just "
        "too low passes about half the time, and more often if failures are few or repairs have a long tail."
    )


def describe(spec: DowntimeSpec) -> str:
    return (
        f"From a log of each period's duration (in {spec.unit}) and state (up, corrective, preventive or delay): "
        "the MTBF, the MTTR, and the inherent, achieved and operational availability, "
        f"each with {stated(spec.confidence)} confidence limits, and where the downtime went. {rule(spec)}"
    )


def statement(finding: DowntimeFinding) -> Statement:
    spec, found, observed = finding.spec, finding.measures, finding.observed
    reason = (
        f"The item was up for {_time(found.totals['up'], spec)} of {_time(finding.periods.total, spec)}, "
        f"with {count(found.failures, 'failure')} in {count(found.outages, 'outage')}"
    )
    estimate = f"Achieved availability {percent(found.achieved.value or 0)}"
    estimate += f", inherent {percent(found.inherent.value or 0)}"
    if found.mtbf.value is not None and found.mttr.value is not None:
        mtbf, mttr = (with_unit(number(each), spec.unit) for each in (found.mtbf.value, found.mttr.value))
        estimate += f"; MTBF (up time) {mtbf}, MTTR {mttr}"
    if not observed:
        reason += f": an operational availability of {percent(found.operational.value or 0)}."
        return Statement(None, reason, _long_run(finding, "operational"), f"{estimate}.")
    state = {"accept": "is met", "reject": "is not met", "continue": "is still open"}[observed.verdict]
    shown = f"The requirement {state} for this period; the verdict claims no confidence for any other. "
    shown += _long_run(finding, observed.required.of)
    outlook = ""
    if observed.verdict == "continue":
        spare = with_unit(number(max(0, observed.allowed - observed.down), "down"), spec.unit)
        outlook = (
            f"It is accepted after {_time(observed.remaining, spec)} more, if at most {spare} of that is downtime."
        )
    estimate = f"In the whole log, t{reason[1:]}. {estimate}."
    return Statement(observed.verdict, _judged(spec, observed), shown, estimate, outlook)


def _judged(spec: DowntimeSpec, observed: Observed) -> str:
    required, period = observed.required, _time(observed.required.period, spec)
    level, down, allowed = stated(required.availability), _time(observed.down, spec), _time(observed.allowed, spec)
    if observed.remaining:
        text = (
            f"{_time(observed.logged, spec)} of the period of {period} are logged, with {down} of downtime, where the "
            f"required {required.of} availability of {level} allows {allowed} in all"
        )
        return text + (": it can no longer be met." if observed.verdict == "reject" else ".")
    accepted = observed.verdict == "accept"
    # Rounded down, to no fewer decimals than the requirement has, so that it reads on the side where it is.
    value = max(observed.availability or 0, required.availability * accepted)
    share = percent(value, "down", max(3, len(level.rstrip("%").partition(".")[2]) + 1))
    return (
        f"Over the period of {period} the {required.of} availability was {share}, which "
        f"{'meets' if accepted else 'is below'} the required {level}: {down} of downtime, where {allowed} are allowed."
    )


def _long_run(finding: DowntimeFinding, name: Availability) -> str:
    spec, confidence = finding.spec, stated(finding.spec.confidence)
    mtbf = with_unit(number(finding.measures.mtbf.lower_one_sided or 0, "down"), spec.unit)
    bound, narrower = (getattr(each, name).lower_one_sided for each in (finding.measures, finding.if_exponential))
    if bound is None:
        return (
            f"With {confidence} confidence, assuming a constant failure rate, the MTBF is at least {mtbf}. "
            "No repair time was seen, so the availability has no lower limit."
        )
    repairs = "exponential or lognormal" if finding.allows_for_lognormal else "exponential"
    opening = f"Each with {confidence} confidence, assuming a constant failure rate and {repairs} repair times,"
    if bound < _USELESS:
        text = f"{opening} the MTBF is at least {mtbf}, and the long-run {name} availability has no useful bound."
    else:
        text = f"{opening} the long-run {name} availability is at least {percent(bound, 'down')} "
        text += f"and the MTBF at least {mtbf}."
    if 1 - bound > 2 * (1 - narrower):
        text += f" With exponential repairs alone, the availability would be at least {percent(narrower, 'down')}."
    return text


def notes(finding: DowntimeFinding) -> Iterator[str]:
    if extra := finding.beyond_period:
        text = f"The log runs {_time(extra, finding.spec)} past the end of the period"
        if finding.periods.shows_order:
            yield f"{text}. Its rows are taken in the order logged, and that time is not in the verdict."
        else:
            yield f"{text} and does not show when the downtime fell, so all of it counts within the period."


def warnings(finding: DowntimeFinding) -> Iterator[Problem]:
    log, after = finding.periods.log, finding.after_period
    yield from finding.order_warnings
    if after and after.verdict == "reject" and finding.verdict == "accept":
        message = (
            f"the {_time(after.logged, finding.spec)} after the end of the period hold "
            f"{_time(after.down, finding.spec)} of downtime, which would not meet the requirement."
        )
        hint = "The verdict stands if the log begins with the period and is in order of time; look into it."
        yield Problem("uncounted_downtime", message, finding.spec.at("require"), hint)
    if time := finding.unaccounted:
        message = (
            f"the log's dates span at least {_time(abs(time), finding.spec)} {'more' if time > 0 else 'less'} than its "
            f"durations add up to. {'If that was downtime' if time > 0 else 'If periods are logged twice'}, the "
            "requirement may not be met."
        )
        hint = "Give every period of one item a row, once; leave out only time that the contract does not count."
        yield Problem("uncounted_downtime", message, log.places[0], hint)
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


WORDS = AnalysisWords(describe=describe, statement=statement, warnings=warnings, notes=notes, glossary=GLOSSARY)
