"""An analysis of repair times in words."""

from collections.abc import Iterator

from reportgen.evaluation.kind import AnalysisWords, Statement
from reportgen.evaluation.lifetimes.figures import Figure, p_text, time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES, fits_poorly
from reportgen.formats import count, listing, stated
from reportgen.kinds.maintainability.finding import RepairFinding
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.problems import Problem

GLOSSARY = {
    "Maintainability, M(t)": "The probability that a repair is finished within time t.",
    "MTTR": "Mean time to repair.",
}


def describe(spec: MaintainabilitySpec) -> str:
    return (
        "A lognormal distribution is fitted to the repair times, to estimate the maintainability M(t), the MTTR, the "
        f"median and the 90th and 95th percentiles with {stated(spec.confidence)} confidence limits. The log records "
        f"the time of each repair{f', in {spec.unit}' if spec.unit else ''}."
    )


def statement(finding: RepairFinding) -> Statement:
    unit, unfinished = finding.spec.unit, finding.unfinished
    reason = f"The log has {count(finding.repairs, 'repair')}" + (f", {unfinished:,} unfinished" if unfinished else "")
    reason += f"; the longest time is {time_text(finding.longest, unit)}."
    if not finding.fit:
        return Statement(None, reason)
    median, p90, p95 = (Figure("", finding.repair_times[name]).text(unit) for name in ("median", "p90", "p95"))
    mttr = Figure("", finding.repair_times["mttr"]).spelled_out(unit)
    estimate = (
        f"Under the lognormal model, with two-sided {stated(finding.spec.confidence)} limits: half of all repairs are "
        f"finished within {median}, 90% within {p90} and 95% within {p95}."
    )
    return Statement(None, f"{reason} The mean time to repair (MTTR) is {mttr}.", estimate=estimate)


def warnings(finding: RepairFinding) -> Iterator[Problem]:
    spec, longest = finding.spec, finding.longest
    if not finding.fit:
        yield Problem("model_not_fitted", f"no lognormal fit exists: {finding.attempt}.", spec.at())
        return
    if p_value := fits_poorly(finding.goodness):
        message = (
            f"the lognormal model fits the repair times poorly (Anderson–Darling p = {p_text(p_value)}): "
            "its figures are in doubt."
        )
        yield Problem("poor_fit", message, spec.at(), "Coarsely rounded times can cause this too.")
    if late := [time_text(time, spec.unit) for time in finding.times if time > longest]:
        message = f"M(t) at {listing(late, most=4)} is an extrapolation beyond the longest repair."
        yield Problem("extrapolation", message, spec.at("at"))
    if finding.data.suspended.any() and finding.data.failures < FEW_FAILURES:
        message = f"with only {count(finding.data.failures, 'finished repair')}, the intervals tend to be too narrow."
        yield Problem("few_failures", message, spec.at())


WORDS = AnalysisWords(describe=describe, statement=statement, warnings=warnings, glossary=GLOSSARY)
