"""The tables of a system."""

from collections.abc import Callable, Sequence

from reportgen.exhibits import Table
from reportgen.formats import Towards, count, exact, listing, number, percent, stated, with_unit
from reportgen.kinds.system.finding.solution import Solution
from reportgen.kinds.system.spec import SystemSpec
from reportgen.kinds.system.words import chance, decimals_for, share
from reportgen.stats.estimate import Estimate

_MAX_CUT_SETS, _MAX_PARTS, _MAX_NAMES = 20, 30, 12
_LIMITS = ("Two-sided interval", "One-sided bound")


def parts(spec: SystemSpec) -> Table:
    """Parts that differ only in name share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for name, part in spec.used.items():
        alike.setdefault((part.title or "", part.figure(spec.unit)), []).append(name)
    titled = any(title for title, _ in alike)
    rows = [(", ".join(names), *[title] * titled, figure) for (title, figure), names in alike.items()]
    noun = "Basic event" if spec.fault_tree else "Part"
    return Table(f"{noun}s and their figures", (noun, *["Description"] * titled, "Figure"), rows)


def _figures(estimate: Estimate, show: Callable[[float, Towards], str]) -> list[str]:
    """The estimate, and its limits if it has any."""
    value = "–" if estimate.value is None else show(estimate.value, "nearest")
    if estimate.lower is None or estimate.lower_one_sided is None:
        return [value]
    upper = "or more" if estimate.upper is None else f"to {show(estimate.upper, 'up')}"
    return [value, f"{show(estimate.lower, 'down')} {upper}", show(estimate.lower_one_sided, "down")]


def _shares(estimates: Sequence[Estimate]) -> list[list[str]]:
    """To the same decimals throughout. Data without a failure have 100% as their estimate and their upper limit."""
    decimals = decimals_for(*(each.lower_one_sided or each.value for each in estimates))
    decimals = max(decimals, decimals_for(*(each.value for each in estimates)) - 1)

    def row(estimate: Estimate) -> list[str]:
        def show(value: float, towards: Towards) -> str:
            flawless = value == 1 and towards != "down" and (estimate.lower or 0) < 1 and estimate.upper == 1
            return percent(1) if flawless else share(value, towards, decimals)

        return _figures(estimate, show)

    return [row(each) for each in estimates]


def reliability(solution: Solution) -> Table:
    spec, rows = solution.spec, []
    bounded = all(each.method != "given" for each in solution.reliability.values())
    for time, figures in zip(solution.reliability, _shares([*solution.reliability.values()]), strict=True):
        failed = solution.unreliability(time)
        first = [] if time is None else [with_unit(exact(time), spec.unit)]
        rows.append([*first, "–" if failed is None else chance(failed), *figures])
    failure = "Top event's probability" if spec.fault_tree else "Probability of failure"
    headings = [*["Time"] * bool(spec.times), failure, "Reliability", *_LIMITS * bounded]
    caption = "The system's reliability" + (f", with limits at {stated(spec.confidence)} confidence" if bounded else "")
    note = "The limits are those of the reliability, rounded outwards." if bounded else ""
    return Table(caption, headings, rows, "l" + "r" * 4, note=note)


def mttf(solution: Solution) -> str:
    spec, found = solution.spec, solution.mttf
    if not found:
        return ""
    value, *limits = _figures(found, lambda value, towards: with_unit(number(value, towards), spec.unit))
    text = f"The system's mean time to failure (MTTF) {'has no estimate' if found.value is None else f'is {value}'}"
    if limits:
        text += f"; at {stated(spec.confidence)} confidence its two-sided interval is {limits[0]}, "
        text += f"and its one-sided lower bound {limits[1]}"
    return f"{text}."


def sources(solution: Solution) -> Table:
    spec = solution.spec
    found = _shares([solution.of_source(name) for name in spec.sources])
    rows = [
        [name, listing(parts, most=_MAX_NAMES), *[*figures, "–", "–"][:3]]
        for (name, parts), figures in zip(spec.sources.items(), found, strict=True)
    ]
    caption = f"The reliability of the parts that come from data{spec.when(spec.main_time)}"
    note = f"Limits are by each source's own method, at {stated(spec.confidence)} confidence."
    return Table(caption, ("Source", "Parts", "Estimate", *_LIMITS), rows, "llrrr", note=note)


def _many(sets: int) -> str:
    """There can be more than a float holds."""
    digits = str(sets)
    return f"{sets:,}" if len(digits) < 13 else f"about {digits[0]}.{digits[1]}e{len(digits) - 1}"


def cut_summary(solution: Solution) -> str:
    if not solution.cuts:
        return "The minimal cut sets are too interwoven to be found."
    sizes = solution.cuts.by_size
    total, single = sum(sizes.values()), sizes.get(1, 0)
    groups = [f"{_many(sets)} of order {size}" for size, sets in sizes.items()]
    groups[4:] = ["the rest of higher orders"] if groups[5:] else groups[4:]
    text = (
        f"There {'is 1 minimal cut set' if total == 1 else f'are {_many(total)} minimal cut sets'}: {listing(groups)}. "
    )
    if not single:
        return text + "No single failure fails the system."
    return text + "The order is the number of members, so a set of order 1 fails the system by itself."


def _stand_in_note(solution: Solution) -> str:
    names = listing(f"'{name}'" for name in solution.stand_ins)
    return names and f" The data of {names} give no estimate below 100%, so the 50% lower bound stands in for it here."


def cut_sets(solution: Solution) -> Table | None:
    if not solution.cuts:
        return None
    spec, shown = solution.spec, solution.cuts.likeliest[:_MAX_CUT_SETS]
    rows = []
    chances = [each.probability for each in shown]
    for each in shown:
        members = (f"the standby group ({', '.join(names)})" if names[1:] else names[0] for names in each.members)
        rows.append((listing(members, most=_MAX_NAMES), f"{len(each.members):,}", chance(each.probability, chances)))
    whole = len(shown) == sum(solution.cuts.by_size.values())
    caption = "The minimal cut sets, likeliest first" if whole else f"The {len(shown)} likeliest minimal cut sets"
    note = "Cut sets overlap, so their probabilities do not add up to the system's." + _stand_in_note(solution)
    return Table(
        caption, ("Failed together", "Order", f"Probability{spec.when(spec.main_time)}"), rows, "lrr", note=note
    )


def importance(solution: Solution) -> Table:
    spec, found = solution.spec, list(solution.importance.items())
    rows = [
        (
            name,
            chance(each.unreliability, (other.unreliability for _, other in found[:_MAX_PARTS])),
            chance(each.birnbaum, (other.birnbaum for _, other in found[:_MAX_PARTS])),
            "–" if each.criticality is None else percent(each.criticality),
            "–" if each.achievement_worth is None else number(each.achievement_worth, digits=3),
        )
        for name, each in found[:_MAX_PARTS]
    ]
    caption = f"The importance of each part{spec.when(spec.main_time)}"
    note = (
        "Birnbaum: the system's probability of failure with the part failed, less that with the part perfect. "
        "Criticality: the share of that probability which a perfect part would remove. "
        "Achievement worth: the factor by which it grows with the part failed."
    )
    if rest := found[_MAX_PARTS:]:
        caption = f"The importance of the {_MAX_PARTS} most critical parts{spec.when(spec.main_time)}"
        note += f" The report's JSON has the other {count(len(rest), 'part')} too."
    headings = ("Part", "Probability of failure", "Birnbaum", "Criticality", "Achievement worth")
    return Table(caption, headings, rows, "lrrrr", note=note + _stand_in_note(solution))
