"""An analysis of repair times in words."""

from collections.abc import Iterator

from reportgen.evaluation.kind import AnalysisWords, Statement
from reportgen.evaluation.lifetimes.figures import Figure, p_text, time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES, fits_poorly
from reportgen.formats import count, exact, listing, number, stated, with_unit
from reportgen.kinds.maintainability.design import Judgement
from reportgen.kinds.maintainability.finding import RepairFinding
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.problems import Problem

_VAST = 1e4
GLOSSARY = {
    "Maintainability, M(t)": "The probability that a repair is finished within time t.",
    "MTTR": "Mean time to repair.",
}


def _subject(percentile: float | None) -> str:
    return f"the time within which {stated(percentile)} of repairs are finished" if percentile else "the MTTR"


def rule(spec: MaintainabilitySpec) -> str:
    if not (required := spec.require):
        return ""
    limits = [(None, required.mttr), (required.percentile, required.within)]
    bounds = (f"of {_subject(share)} is at most {time_text(limit, spec.unit)}" for share, limit in limits if limit)
    return (
        f"Accept if the one-sided {stated(spec.confidence)} upper bound {', and that '.join(bounds)}, assuming "
        "lognormal repair times; but not if the times as logged miss the requirement. The number of repairs must be "
        "settled beforehand, since to stop once the bound is met would void its confidence."
    )


def describe(spec: MaintainabilitySpec) -> str:
    return (
        "A lognormal distribution is fitted to the repair times, to estimate the maintainability M(t), the MTTR, the "
        f"median and the 90th and 95th percentiles with {stated(spec.confidence)} confidence limits. The log records "
        f"the time of each repair{f', in {spec.unit}' if spec.unit else ''}. {rule(spec)}"
    ).rstrip()


def statement(finding: RepairFinding) -> Statement:
    unit, unfinished = finding.spec.unit, finding.unfinished
    reason = f"The log has {count(finding.repairs, 'repair')}" + (f", {unfinished:,} unfinished" if unfinished else "")
    reason += f"; the longest time is {time_text(finding.longest, unit)}."
    mean = estimate = ""
    if finding.fit:
        times = {name: Figure("", each) for name, each in finding.repair_times.items()}
        median, p90, p95 = (times[name].text(unit) for name in ("median", "p90", "p95"))
        mean = f"The mean time to repair (MTTR) is {times['mttr'].spelled_out(unit)}"
        estimate = (
            f"Under the lognormal model, with two-sided {stated(finding.spec.confidence)} limits: half of all repairs "
            f"are finished within {median}, 90% within {p90} and 95% within {p95}."
        )
    if not finding.judgements:
        return Statement(None, reason + (mean and f" {mean}, assuming lognormal repair times."), estimate=estimate)
    reasons = " ".join([reason, *(_judged(finding, each) for each in finding.judgements)])
    return Statement(finding.verdict, reasons, _demonstrated(finding), estimate + (mean and f" {mean}."))


def _judged(finding: RepairFinding, found: Judgement) -> str:
    unit, subject = finding.spec.unit, _subject(found.percentile)
    limit = time_text(found.limit, unit)
    if found.bound > _VAST * max(found.limit, finding.longest):
        text = f"The data put no useful upper bound on {subject}, which must be at most {limit}."
    else:
        # With enough digits, a bound that is rounded up still reads on the side where it is.
        shown = number(found.bound, "up", max(4, len(exact(found.limit).replace(",", "").replace(".", "").strip("0"))))
        text = (
            f"The one-sided {stated(finding.spec.confidence)} upper bound of {subject} is {with_unit(shown, unit)}, "
            f"which {'is within' if found.bound <= found.limit else 'is above'} the required {limit}."
        )
    if not found.contradicted:
        return text
    if found.percentile:
        seen = f"{found.seen:,.0f} of the {count(finding.repairs, 'repair')} took longer than that"
    else:
        seen = f"the times logged average {with_unit(number(found.seen, 'up'), unit)}"
    return f"{text} {'But' if found.bound <= found.limit else 'Besides,'} {seen}, which rules out acceptance."


def _demonstrated(finding: RepairFinding) -> str:
    def claims(*, met: bool) -> str:
        return listing(
            f"{stated(each.percentile)} of repairs are finished within {limit}"
            if each.percentile
            else f"the MTTR is at most {limit}"
            for each in finding.judgements
            if each.met == met and (limit := time_text(each.limit, finding.spec.unit))
        )

    if finding.verdict == "reject":
        return f"The data do not demonstrate that {claims(met=False)}."
    assumed = "lognormal repair times" if finding.fit else "no distribution"
    opening = "Each with" if finding.judgements[1:] else "With"
    return f"{opening} {stated(finding.spec.confidence)} confidence, assuming {assumed}, {claims(met=True)}."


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
    share = spec.require.percentile if spec.require else None
    if share and finding.data.failures < round(1 / (1 - share), 6):
        message = (
            f"{count(finding.data.failures, 'finished repair is', 'finished repairs are')} too few to show the slowest "
            f"{stated(round(1 - share, 12))}, so that bound rests on the tail of the lognormal model."
        )
        yield Problem("extrapolation", message, spec.at("require"), "Time more repairs, or agree the model.")
    if finding.data.suspended.any() and finding.data.failures < FEW_FAILURES:
        message = f"with only {count(finding.data.failures, 'finished repair')}, the intervals tend to be too narrow."
        yield Problem("few_failures", message, spec.at())


WORDS = AnalysisWords(describe=describe, statement=statement, warnings=warnings, glossary=GLOSSARY)
