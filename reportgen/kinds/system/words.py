"""A system's figures and methods in words."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from reportgen.evaluation.kind import AnalysisWords, Statement
from reportgen.evaluation.no_tests import no_tests_matter
from reportgen.formats import Towards, count, listing, number, probability, stated, with_unit
from reportgen.kinds.system.finding import SystemFinding
from reportgen.kinds.system.finding.solution import Solution
from reportgen.kinds.system.spec import SystemSpec
from reportgen.kinds.system.spec.groups import BlockGroup, Group, walk
from reportgen.problems import Place, Problem
from reportgen.stats.systems.blocks import INPUT, OUTPUT

_MAX_DECIMALS, _MAX_SLIPS = 9, 5
GLOSSARY = {
    "System reliability": "The probability that the system works, from new and without repair, until the stated time.",
    "Minimal cut set": "Parts whose failure together fails the system, with none to spare.",
}


def decimals_for(*values: float | None) -> int:
    """Three digits in the chance of failure of the best of these reliabilities, as a percentage."""
    gaps = [1 - value for value in values if value is not None and value < 1]
    return min(_MAX_DECIMALS, max((-math.floor(math.log10(gap * 1.000001)) for gap in gaps), default=4))


def share(value: float, towards: Towards = "nearest", decimals: int | None = None) -> str:
    """A reliability. One that is computed as 0 or 1 may only have been rounded to it, so neither is printed."""
    return probability(value, towards, _MAX_DECIMALS + 2, max(1, decimals or decimals_for(value)))


def against(value: float, required: float | None) -> str:
    """Rounded down, but to no fewer decimals than the requirement has, so that it reads on the side where it is."""
    own = len(stated(required).rstrip("%").partition(".")[2]) if required else 0
    return share(value, "down", max(own, decimals_for(value)))


def chance(value: float, beside: Iterable[float] = ()) -> str:
    """A probability of failure, which is often too small for a percentage. It is written as those `beside` it are."""
    if 0 < value <= 0.999 and any(0 < each < 1e-3 for each in (value, *beside)):
        return f"{value:.2e}".replace("e-0", "e-").replace("-", "−")
    return ">\u00a00.999" if value > 0.999 else number(value, digits=3)


def structure(spec: SystemSpec) -> str:
    parts = len(spec.appearances)
    if spec.fault_tree:
        return f"a fault tree of {count(parts, 'basic event')}"
    return f"a block diagram of {count(parts, 'part')}"


def rule(spec: SystemSpec) -> str:
    if not spec.require:
        return ""
    bound = f"one-sided {stated(spec.confidence)} lower bound of the system's"
    judged, required = bound if spec.sources else "system's calculated", stated(spec.require.reliability)
    return f"Accept if the {judged} reliability is at least {required}{spec.when(spec.main_time)}."


def describe(spec: SystemSpec) -> str:
    times = listing(spec.when(time).removeprefix(" at ") for time in spec.times)
    sources = listing(f"'{name}'" for name in spec.sources)
    sentences = (
        f"The reliability of the system{times and f' at {times}'}, from {structure(spec)}, "
        "with its minimal cut sets and the importance of each part.",
        sources and f"The uncertainty of the data of {sources} is carried into its confidence limits.",
        rule(spec) or "It gives no verdict.",
    )
    return " ".join(filter(None, sentences))


def plan_warnings(spec: SystemSpec) -> Iterator[Problem]:
    """What can be solved, but is probably a slip."""
    used = spec.appearances
    if names := [name for name in spec.parts if name not in used]:
        message = f"{_named(names)} {'are' if names[1:] else 'is'} under parts but not in the diagram."
        yield Problem("unused_part", message, spec.at("parts"), "Add to the diagram what belongs there.")
    groups = (each for each, _ in walk(spec.top, None) if not isinstance(each, str))
    yield from islice((slip for group in groups for slip in _slips(group)), _MAX_SLIPS)


def _slips(group: Group) -> Iterator[Problem]:
    names = Counter(each for each in group.members if isinstance(each, str))
    for name in (name for name, times in names.items() if times > 1 and group.form != "network"):
        message = f"'{name}' is listed twice in one group, and is one unit both times."
        hint = "For several units, give each a name of its own under parts."
        yield Problem("part_twice", message, group.at(group.form), hint)
    network = group.network if isinstance(group, BlockGroup) else ()
    ends = [(junction, link) for link in network for junction in (link.start, link.end)]
    links = Counter(junction for junction, _ in ends)
    for junction, link in ends:
        if links[junction] == 1 and junction not in (INPUT, OUTPUT):
            message = f"the junction '{junction}' has only one link, so nothing passes through it."
            yield Problem("dead_end", message, link.at(), "Check its spelling, or add the missing link.")


def _named(ids: Iterable[str]) -> str:
    return listing((f"'{name}'" for name in ids), most=6)


def statement(finding: SystemFinding) -> Statement:
    spec, solution, time, undecided = finding.spec, finding.solution, finding.spec.main_time, finding.sources.undecided
    if not solution:
        reason = (
            f"The system is not evaluated, since the data of {_named(finding.sources.without_figure)} give no single "
            "figure for a part: nothing is counted yet, or several lots are judged apart."
        )
        return Statement(finding.verdict, reason)
    found, confidence = solution.reliability[time], stated(spec.confidence)
    required = spec.require.reliability if spec.require else None
    subject = f"the system's reliability{spec.when(time)}"
    if found.lower_one_sided is None:
        value = against(found.value or 0, required) if required else share(found.value or 0)
        reason = f"From {structure(spec)}, {subject} is calculated as {value}"
        shown = "This is a calculation from the figures given for the parts, and has no confidence limits."
    else:
        bound = against(found.lower_one_sided, required)
        reason = f"From {structure(spec)} and the data of {_named(spec.sources)}, "
        reason += f"the one-sided {confidence} lower bound of {subject} is {bound}"
        shown = f"{'Provisionally, with' if undecided else 'With'} {confidence} confidence, "
        shown += _assuming(finding)
        shown += f"no useful bound can be put on {subject}" if "<" in bound else f"{subject} is at least {bound}"
        shown += ", if the figures given for parts are right." if spec.takes_given else "."
    if required:
        relation = {"accept": "which meets", "reject": "which is below"}.get(finding.verdict or "", "against")
        reason += f", {relation} the required {stated(required)}"
    outlook = f"This is provisional until there is a decision on {_named(undecided)}."
    return Statement(finding.verdict, f"{reason}.", shown, _estimate(solution), outlook if undecided else "")


def _assuming(finding: SystemFinding) -> str:
    """What the confidence rests on. Sources that assume the same are named together."""
    alike: dict[str, list[str]] = {}
    for name, source in finding.sources.findings.items():
        if assumed := listing(source.assumptions_at(finding.spec.main_time)):
            alike.setdefault(assumed, []).append(name)
    clauses = [f"{assumed} for {_named(names)}" for assumed, names in alike.items()]
    if len(finding.spec.appearances) > 1:
        clauses.append("that parts fail independently")
    return f"assuming {', and '.join(clauses)}, " if clauses else ""


def _estimate(solution: Solution) -> str:
    spec, time = solution.spec, solution.spec.main_time
    found, failed, mttf = solution.reliability[time], solution.unreliability(time), solution.mttf
    if found.value is None or failed is None:
        return ""
    if found.method != "given" and not failed:
        return "No failure was seen that could fail the system."
    figures = [f"Probability of {'the top event' if spec.fault_tree else 'failure'} {chance(failed)}"]
    if found.method != "given":
        figures = [f"Reliability {share(found.value)}", figures[0].replace("P", "p", 1)]
    if mttf and mttf.value is not None:
        figures.append(f"MTTF {with_unit(number(mttf.value), spec.unit)}")
    return "; ".join(figures) + "."


def warnings(finding: SystemFinding) -> Iterator[Problem]:
    spec, sources = finding.spec, finding.sources
    if not finding.solution:
        return
    if times := [time for time in spec.times if sources.extrapolating(time)]:
        when = f"{spec.when(times[0])}{' and later' if times[1:] else ''}"
        if times[1:] and any(time > times[0] and time not in times for time in spec.times):
            when = f" at {listing((spec.when(time).removeprefix(' at ') for time in times), most=6)}"
        names = dict.fromkeys(name for time in times for name in sources.extrapolating(time))
        message = (
            f"the reliability{when} extrapolates beyond the data of {_named(names)}, and holds only as far as the "
            "assumed model does."
        )
        yield Problem("extrapolation", message, spec.at("at"), "Test for longer, or agree the model.")
    if (other := finding.verdict_with_no_tests) and other != finding.verdict:
        yield from no_tests_matter(
            [(spec.at("require") or Place(spec.id), None, other)], f"those of {_named(sources.no_tests)}"
        )
    if finding.solution.cuts is None:
        message = "the minimal cut sets are too interwoven to be found; the reliability is exact all the same."
        yield Problem("no_cut_sets", message, spec.top_place, "Analyse the subsystems apart to see theirs.")


def notes(finding: SystemFinding) -> Iterator[str]:
    if finding.solution and (rejected := finding.sources.rejected):
        yield f"It draws on the data of {_named(rejected)}, where the verdict is reject."
    if finding.solution and (no_tests := finding.sources.no_tests):
        yield f"It draws on the data of {_named(no_tests)}, less {count(sum(no_tests.values()), 'no-test')}."


WORDS = AnalysisWords(
    describe=describe,
    plan_warnings=plan_warnings,
    statement=statement,
    warnings=warnings,
    notes=notes,
    glossary=GLOSSARY,
)
