"""A scheme and a series of lots in plain words."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportgen.evaluation.sampling.scheme import LotRule, Scheme, Stages
from reportgen.evaluation.sampling.series import Series, Standing, Switch
from reportgen.evaluation.sampling.spec import SharePlan, StandardPlan
from reportgen.formats import count, exact, listing, stated
from reportgen.stats.sampling import Inspection
from reportgen.stats.sampling.switching import LOTS_TO_REDUCE, WINDOW

SWITCHING_RULES = (
    "Normal inspection becomes tightened when two lots are rejected within five in a row, or fewer.",
    "Tightened inspection becomes normal after five lots in a row are accepted.",
    "Sampling stops when five lots have been rejected in one spell of tightened inspection. No lot is then accepted "
    "until the record names the lot from which it resumes, tightened, after correction.",
    "Only a lot's first submission counts. A lot that is rejected for any class of defect is a rejected lot.",
)
REDUCING_RULES = (
    "Normal inspection may become reduced after ten lots in a row are accepted, if their defectives are within the "
    "contract's limit number, production is steady and the authority agrees. The record must name the lot from which "
    "it was granted. Only the ten acceptances are checked here; the rest is for the authority.",
    "Reduced inspection becomes normal after a rejection, or after a count between the accept and reject numbers. "
    "That last lot is accepted.",
)


def switching_rules(scheme: Scheme) -> tuple[str, ...]:
    return (*SWITCHING_RULES, *(REDUCING_RULES if "reduced" in scheme.rules else ())) if scheme.switching else ()


def scheme_name(scheme: Scheme) -> str:
    plan = scheme.plan
    if isinstance(plan, SharePlan):
        return "fixed share of the lot"
    parts = [plan.name if isinstance(plan, StandardPlan) else "plan by lot size"]
    if own := scheme.standard:
        aqls = {**scheme.class_aqls, "other" if scheme.class_aqls else "": own.aql if scheme.has_unclassed else None}
        levels = listing(f"{stated(aql)} {name}".strip() for name, aql in aqls.items() if aql)
        parts += [f"level {own.level}", f"AQL {levels}", f"{own.sampling} sampling"]
    if scheme.switching or scheme.standard or scheme.start != "normal":
        parts.append("with switching" if scheme.switching else f"{scheme.start} inspection")
    return ", ".join(parts)


def share_text(plan: SharePlan) -> str:
    limits = (("at least", plan.at_least), ("at most", plan.at_most))
    within = listing(f"{words} {count(n, 'unit')}" for words, n in limits if n)
    return f"{stated(plan.trials)} of each lot, rounded up" + (f", but {within}" if within else "")


def size_range(rule: LotRule) -> str:
    if rule.most is None:
        return f"{rule.least:,} or more" if rule.least > 1 else "any"
    return f"{rule.least:,}" if rule.least == rule.most else f"{rule.least:,} to {rule.most:,}"


def _stages(stages: Stages) -> str:
    def numbers(accept: int | None, reject: int | None) -> str:
        return f"accept {'–' if accept is None else accept}, reject {reject or '–'}"

    first, *later = stages
    if later[1:]:
        return f"up to {stages[-1].trials:,} units in {len(stages)} stages, beginning with {first.trials:,}"
    text = f"{count(first.trials, 'unit')} ({numbers(first.accept, first.reject)})"
    return text + "".join(f", then up to {each.trials:,} ({numbers(each.accept, each.reject)})" for each in later)


def rule_text(rule: LotRule) -> str:
    """Such as "80 units (accept 2, reject 3)"."""
    if rule.counts:
        return count(rule.trials, "unit")
    if rule.k:
        return f"{count(rule.trials, 'unit')} (k = {exact(rule.k)})"
    return listing(_stages(stages) + (f" for {name} defects" if name else "") for name, stages in rule.parts.items())


def source_of(scheme: Scheme, rule: LotRule) -> str:
    """The row that was used, for the signer to hold against the contract's copy."""
    if isinstance(scheme.plan, SharePlan):
        return share_text(scheme.plan)
    row = f"lots of {size_range(rule)}".replace("lots of any", "lots of any size")
    severity = (
        f", {rule.severity} inspection" if scheme.switching or scheme.standard or rule.severity != "normal" else ""
    )
    return row + (f", code letter {rule.letter}" if rule.letter else "") + severity


def _lots(names: Sequence[str]) -> str:
    return f"{'lots' if names[1:] else 'lot'} {listing(names)}" if any(names) else "the lot"


def why(switch: Switch) -> str:
    """A clause, to follow "because"."""
    lots = _lots(switch.lots)
    return {
        "start": "the plan starts with it and no switching rule has applied",
        "two_rejected": f"{lots} {'were' if switch.lots[1:] else 'was'} rejected, two within five in a row",
        "five_accepted": f"five lots in a row, ending with {lots}, were accepted under tightened inspection",
        "not_clean": f"{lots} was above the accept number of reduced inspection",
        "granted": f"it was granted from {lots} on, after ten lots in a row were accepted",
        "withdrawn": f"reduced inspection was withdrawn from {lots} on",
        "stopped": f"{lots} were rejected, five in one spell of tightened inspection",
        "resumed": f"sampling resumed with {lots}, after correction",
    }[switch.move]


def next_lot(series: Series[Any]) -> str:
    """Which plan the next lot gets, and why."""
    scheme, standing, upcoming = series.scheme, series.next, series.upcoming
    if series.alone or not scheme.switching:
        return ""
    if standing.stopped:
        return (
            f"Sampling has stopped, because {why(standing.since)}. After correction it resumes under tightened "
            "inspection, from the lot that the record names in resumed_from."
        )
    name, size = upcoming or ("", scheme.lot_size)
    subject = f"The next lot, {name}," if name else "The next lot"
    if not standing.certain:
        options = [f"{each} inspection" for each in standing.severities]
        stop = ", or sampling stops" if any(state.stopped for state in standing.states) else ""
        return f"{subject} gets {listing(options, 'or')}{stop}: that depends on {_lots(standing.undecided)}."
    severity = standing.severities[0]
    text = f"{subject} gets {severity} inspection, because {why(standing.since)}."
    size = size or next((lot.size for lot in reversed(series.lots) if lot.size), None)
    if size and (rule := scheme.find(size, severity)):
        text += f" For a lot of {size:,} that is {rule_text(rule)}"
        text += ", which is more than it has." if rule.trials > size else "."
    return text + ("".join(_ahead(scheme, state) for state in standing.states) if len(standing.states) == 1 else "")


def _ahead(scheme: Scheme, state: Inspection) -> str:
    if state.severity == "tightened":
        return (
            f" {count(WINDOW - state.accepted, 'more acceptance')} in a row would restore normal inspection; "
            f"{count(WINDOW - state.rejected, 'more rejection')} would stop sampling."
        )
    if state.severity == "normal" and state.rejected:
        left = WINDOW - 1 - state.accepted
        return f" A rejection {f'within the next {left} lots' if left > 1 else 'of that lot'} would tighten it."
    if state.accepted >= LOTS_TO_REDUCE and "reduced" in scheme.rules:
        return " Ten lots in a row are accepted, so the authority may grant reduced inspection."
    return ""


def severity_reason(series: Series[Any], lot: str | None) -> str:
    """Why one lot got its severity."""
    standing = _before(series, lot)
    if not (standing and standing.certain) or standing.stopped:
        return ""
    if standing.severities[0] != next(each.rule.severity for each in series.lots if each.name == lot):
        return "A lot that is submitted again never gets reduced inspection."
    return f"It got {standing.severities[0]} inspection because {why(standing.since)}."


def _before(series: Series[Any], lot: str | None) -> Standing | None:
    return next((standing for counts, standing in series.history if counts.lot == (lot or "")), None)


def series_notes(series: Series[Any]) -> Iterator[str]:
    """What is irregular, for the first page."""
    held = {hold: [each.name or "" for each in series.lots if each.hold == hold] for hold in ("stopped", "waiting")}
    if lots := held["stopped"]:
        standing = _before(series, lots[0])
        yield (
            f"Sampling had stopped before {_lots(lots)}, because {why(standing.since) if standing else ''}. No lot "
            "is accepted until the record says from which lot it resumed."
        )
    if lots := held["waiting"]:
        standing = _before(series, lots[0])
        yield (
            f"The plan of {_lots(lots)} depends on {_lots(standing.undecided if standing else ())}, which must be "
            "decided first. The stricter plan is shown meanwhile."
        )
    if lots := [each.name or "" for each in series.lots if each.verdict == "accept" and each.judged.marginal]:
        yield f"Accepted between the accept and reject numbers, as reduced inspection allows: {_lots(lots)}."
    resumed = dict.fromkeys(each.since.lots[0] for _, each in series.history if each.since.move == "resumed")
    if lots := list(resumed):
        yield f"Sampling stopped after five rejections, and by the record resumed with {_lots(lots)}."
