"""The tables of a report by variables, and all that its part of the document is given."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.evaluation.sampling import exhibits as scheme_exhibits
from reportgen.evaluation.trials.shown import failures_table, no_tests_table, whole_log_tables
from reportgen.exhibits import Chart, Mark, Table
from reportgen.formats import exact, stated
from reportgen.kinds.variables.design import VariablesScheme
from reportgen.kinds.variables.exhibits import charts
from reportgen.kinds.variables.finding import VariablesFinding
from reportgen.kinds.variables.finding.sample import Sample
from reportgen.kinds.variables.words import figures
from reportgen.kinds.variables.words.report import by_count
from reportgen.percentages import decimals_for

_VERDICTS = {"accept": "Accept", "reject": "Reject", "continue": "Undecided"}
_MOST_LOTS_PLOTTED, _MOST_PLOTTED = 4, 24


def view(finding: VariablesFinding) -> View:
    design, trials, series = finding.design, finding.trials, finding.series
    counted = np.zeros(len(trials.log), dtype=bool)
    counted[np.concatenate([each.counted for each in finding.decisions])] = True
    plotted, left_out = _plotted(finding)
    lead, places = charts.lead_sample(finding), range(len(design.measures) if finding.decisions[1:] else 0)
    return {
        "results": _results(finding),
        "indices": _indices(finding),
        "limits": _limits(finding),
        "groups": _groups(finding),
        "lots": series and scheme_exhibits.lots_table(series),
        "used_plans": scheme_exhibits.used_table(design, series)
        if series and isinstance(design, VariablesScheme)
        else None,
        "lead": charts.lead_chart(finding),
        "charts": [*(charts.lots_chart(finding.decisions, n) for n in places[1:]), *_plots(plotted, lead)],
        "left_out": left_out,
        "combined": any(each.combined for each in finding.decisions),
        "failures": failures_table(design.spec, trials, counted),
        "no_tests": no_tests_table(design.spec, trials),
        "log": whole_log_tables(trials, counted),
    }


def terminal_tables(finding: VariablesFinding) -> list[Table]:
    tables = [*([_results(finding)] if finding.decisions[1:] else []), _indices(finding)]
    return [table for table in tables if table.rows]


def _samples(finding: VariablesFinding) -> list[tuple[str | None, Sample]]:
    several = len(finding.decisions) > 1
    return [(each.lot if several else None, own) for each in finding.decisions for own in each.samples if len(own.rows)]


def _plotted(finding: VariablesFinding) -> tuple[list[tuple[str | None, Sample]], int]:
    """Of many lots, the doubtful ones first and then the latest; and how many are left out."""
    drawable = [(lot, each) for lot, each in _samples(finding) if charts.drawable(each)]
    doubtful = [(lot, each) for lot, each in drawable if not each.passes or each.fits_poorly or len(each.outside)]
    ranked = list(dict.fromkeys([*doubtful[::-1], *drawable[::-1]]))
    chosen = ranked[: _MOST_LOTS_PLOTTED if finding.decisions[1:] else _MOST_PLOTTED]
    return [each for each in drawable if each in chosen], len(drawable) - len(chosen)


def _plots(plotted: Sequence[tuple[str | None, Sample]], lead: Sample | None) -> Iterator[Chart]:
    for lot, each in sorted(plotted, key=lambda pair: pair[1] is not lead):
        yield from () if each is lead else (charts.histogram(each, lot),)
        yield charts.probability_plot(each, lot)


def _table(
    caption: str, rows: Sequence[Mapping[str, str]], left: int, failed: Sequence[bool] = (), note: str = ""
) -> Table:
    """Without its empty columns. The first `left` are text."""
    kept = [(n, name) for n, name in enumerate(rows[0] if rows else ()) if any(row[name] for row in rows)]
    marks: dict[int, Mark] = {n: "failure" for n, each in enumerate(failed) if each}
    align = "".join("l" if n < left else "r" for n, _ in kept)
    return Table(
        caption, [name for _, name in kept], [[row[name] for _, name in kept] for row in rows], align, marks, note
    )


def _results(finding: VariablesFinding) -> Table:
    decisions, rows = finding.decisions, []
    decimals = decimals_for([finding.design.p1], 4) if decisions[1:] else None
    for each in decisions:
        value, lower, upper, bound = figures.shares(each.estimate, decimals)
        interval = figures.NONE if each.estimate.value is None else f"{lower} to {upper}"
        rows.append(
            {
                "Lot": each.lot or "",
                "Verdict": _VERDICTS[each.verdict],
                "Units": f"{each.trials:,}",
                "Failed": f"{each.failures:,}",
                "Estimate": value,
                "Two-sided interval": "" if decisions[1:] else interval,
                "One-sided bound": bound,
                "Bound by count alone": by_count(each),
            }
        )
    note = (
        "“Failed” includes a reading outside its limits. The last column is the one-sided Clopper–Pearson bound; the "
        "others rest on the assumed distribution. Limits are rounded outwards."
    )
    note += " They are provisional where there is no decision yet." * (not finding.complete)
    caption = (
        f"Verdict and conforming share{' of each lot' * bool(decisions[1:])}, "
        f"at {stated(finding.design.spec.confidence)} confidence"
    )
    return _table(caption, rows, 2, [each.verdict == "reject" and bool(decisions[1:]) for each in decisions], note)


def _name(sample: Sample, logs: bool = False) -> str:
    criterion = sample.measure.criterion
    unit = "ln" if logs and criterion.logarithmic else criterion.unit
    return criterion.name + (f" ({unit})" if unit else "")


def _least_of(samples: Sequence[tuple[str | None, Sample]], size: Callable[[Sample], float]) -> dict[str, float]:
    """For each criterion, so that all its rows have the same decimals."""
    sizes = [(size(each), each.measure.criterion.name) for _, each in samples]
    return {
        name: min((own for own, whose in sizes if own and whose == name), default=0) for name in {n for _, n in sizes}
    }


def _indices(finding: VariablesFinding) -> Table:
    samples, cpk = _samples(finding), finding.design.cpk
    spreads = _least_of(samples, lambda each: each.spread or 0)
    final = {id(own) for each in finding.decisions if each.full for own in each.samples}
    rows = [
        {
            "Lot": lot or "",
            "Criterion": _name(each, logs=True),
            "Readings": f"{len(each.rows):,}",
            "Mean": figures.reading(each.mean, spreads[each.measure.criterion.name]),
            "s": figures.reading(each.sd, spreads[each.measure.criterion.name]),
            "Known σ": exact(each.measure.criterion.sigma) if each.measure.criterion.sigma else "",
            "Cpk": figures.found(each) if cpk else figures.fixed(each.cpk, 2, "down"),
            "Q": "" if cpk else figures.found(each),
            "Needs": figures.needed(each.measure),
            "Met": ("Yes" if each.passes else "No") if id(each) in final and each.passes is not None else figures.NONE,
        }
        for lot, each in samples
    ]
    note = f"{'Cpk is' if cpk else 'Q and Cpk are'} rounded down."
    return _table("Each criterion against the rule", rows, 2, [row["Met"] == "No" for row in rows], note)


def _limits(finding: VariablesFinding) -> Table:
    def tolerance(sample: Sample) -> str:
        low, high = sample.tolerance_limits
        size = 10 * sizes[sample.measure.criterion.name]
        lower, upper = figures.reading(low, size, "down"), figures.reading(high, size, "up")
        if low is None or high is None:
            return figures.NONE if low is high else f"below {upper}" if low is None else f"above {lower}"
        return f"{lower} to {upper}"

    samples = _samples(finding)
    sizes = _least_of(samples, _size_of_limits)
    one_share = len({each.content for _, each in samples}) == 1
    rows = [
        {
            "Lot": lot or "",
            "Criterion": _name(each),
            "Lowest": exact(each.readings.min()),
            "Highest": exact(each.readings.max()),
            "Outside": f"{len(each.outside):,}",
            "Tolerance limits": tolerance(each),
            "Holding": "" if one_share else stated(each.content),
            "Share within limits, at least": figures.shares(each.estimate)[3] if finding.design.has_parts else "",
            "Shapiro–Wilk p": figures.p_value(each.fit_p_value),
        }
        for lot, each in samples
    ]
    held = stated(samples[0][1].content) if samples and one_share else "the share shown"
    note = (
        f"Tolerance limits hold at least {held} of the process with {stated(finding.design.spec.confidence)} "
        "confidence; they are one-sided for one limit and two-sided for two, and decide nothing. A p-value below 0.05 "
        "speaks against the distribution. A higher one is no evidence for it: no test sees a tail that was not sampled."
    )
    return _table("Range, tolerance limits and fit", rows, 2, note=note)


def _size_of_limits(sample: Sample) -> float:
    """Lognormal limits may lie far closer to 0 than the spread does."""
    lower = sample.tolerance_limits[0]
    return min(sample.own_spread, lower) if lower and sample.measure.criterion.logarithmic else sample.own_spread


def _groups(finding: VariablesFinding) -> Table | None:
    test, trials, rows = finding.design.spec, finding.trials, []
    for lot, each in _samples(finding):
        for place, group in enumerate(test.groups):
            own = each.part(trials.group[each.rows] == place)
            if len(own.rows):
                rows.append(
                    {
                        "Lot": lot or "",
                        "From lot" if test.lots_are_groups else "Group": group.name,
                        "Criterion": _name(each, logs=True),
                        "Quota": f"{group.trials:,}",
                        "Readings": f"{len(own.rows):,}",
                        "Mean": figures.reading(own.mean, each.spread),
                        "s": figures.reading(own.sd, each.spread),
                        "Cpk": figures.fixed(own.cpk, 2, "down"),
                    }
                )
    caption = f"The readings of each {'lot' if test.lots_are_groups else 'group'}"
    return (
        _table(caption, rows, 3, note="A criterion of the whole test is judged on all of them together.")
        if rows
        else None
    )
