"""What the first page flags: whatever speaks against the distribution, and whatever was left out."""

from collections.abc import Callable, Iterator

from reportgen.evaluation.no_tests import no_test_notes
from reportgen.evaluation.rows import line_of, uncounted_failures
from reportgen.evaluation.sampling.words import series_notes
from reportgen.evaluation.trials.recount import changed_by_no_tests
from reportgen.formats import count, exact, listing, number, stated, with_unit
from reportgen.kinds.variables.finding import VariablesFinding
from reportgen.kinds.variables.finding.sample import REFUTED, Sample
from reportgen.kinds.variables.words import figures, plan
from reportgen.problems import Problem

_SKEWED = 0.4
_MOST_LOTS = 6


def warnings(finding: VariablesFinding) -> Iterator[Problem]:
    trials, several = finding.trials, len(finding.decisions) > 1
    for place in range(len(finding.design.measures)):
        yield from _of_criterion(
            finding, [(each.lot if several else None, each.samples[place]) for each in finding.decisions]
        )
    for each in finding.decisions:
        if not (each.meets_rule and each.count_refutes):
            continue
        failures, units, share = each.count_refutes
        message = (
            f"{failures:,} of {count(units, 'unit')}{f' of lot {each.lot}' if several else ''} failed. "
            f"At a conforming share of {stated(share)}, so many fail less than 1 time in {1 / REFUTED:,.0f}."
        )
        first = each.counted[trials.failed[each.counted]][0]
        yield Problem("contradicts_rating", message, trials.log.places[first], "Look for a second population.")
    counted, how = finding.with_no_tests_counted(), "taking as a failure any that lacks a reading"
    yield from changed_by_no_tests(trials, finding.decisions, counted.decisions if counted else (), how)
    yield from uncounted_failures(trials.log, finding.uncounted_failures)
    if overturned := finding.overturned:
        whose = f" {listing(f'lot {each.lot}' for each in overturned)}" if several else ""
        message = f"with the readings of the surplus units, the rule would not accept{whose}."
        yield Problem(
            "surplus_matters", message, trials.log.places[overturned[0].uncounted[0]], "Look into those units."
        )
    yield from finding.row_warnings


def _of_criterion(finding: VariablesFinding, samples: list[tuple[str | None, Sample]]) -> Iterator[Problem]:
    """One warning of each sort, however many lots it concerns."""
    log, criterion = finding.trials.log, samples[0][1].measure.criterion
    name = criterion.name

    def flagged(holds: Callable[[Sample], object]) -> tuple[list[Sample], str]:
        found = [(lot, each) for lot, each in samples if len(each.rows) and holds(each)]
        lots = [lot for lot, _ in found if lot]
        return [
            each for _, each in found
        ], f" in {'lots' if lots[1:] else 'lot'} {listing(lots, most=_MOST_LOTS)}" if lots else ""

    found, where = flagged(lambda each: each.fits_poorly)
    if found:
        worst = min(found, key=lambda each: each.fit_p_value or 0)
        message = (
            f"the readings of {name}{where} fit a {criterion.distribution} distribution poorly (Shapiro–Wilk "
            f"{_p(worst.fit_p_value or 0)}{' at worst)' if found[1:] else ')' + _tail(worst)}. The figures that rest "
            "on it may be far off."
        )
        hint = "Look at the probability plot, and for a cause. Do not change the distribution to suit the readings."
        yield Problem("poor_fit", message, log.places[worst.rows[0]], hint)
    found, where = flagged(lambda each: len(each.outside))
    if rows := [row for each in found for row in each.outside.tolist()]:
        lines = listing((line_of(log, row) for row in rows), most=6)
        message = (
            f"{count(len(rows), 'reading')} of {name}{where} {'are' if rows[1:] else 'is'} outside the "
            f"{'limit' if None in criterion.ends else 'limits'} (log {'lines' if rows[1:] else 'line'} {lines}). "
            "The rule "
            "goes by the mean and the spread, so that alone does not reject."
        )
        yield Problem("outside_limit", message, log.places[rows[0]], "Such a unit does not conform: look into it.")
    found, where = flagged(lambda each: each.coarse)
    if found:
        step, spread = (
            with_unit(t, criterion.unit) for t in (exact(found[0].step), number(found[0].own_spread, digits=3))
        )
        message = (
            f"the readings of {name}{where} are coarsely rounded: their step of {step} is more than a quarter of their "
            f"standard deviation of {spread}, which raises the risks."
        )
        yield Problem("coarse_rounding", message, log.places[found[0].rows[0]], "Record them with another digit.")
    found, where = flagged(lambda each: each.wider_than_known)
    if found:
        widest = max(each.sd or 0 for each in found)
        message = (
            f"the readings of {name}{where} have a standard deviation of "
            f"{'up to ' * bool(found[1:])}{number(widest, digits=3)}, "
            f"which speaks against the known σ of {plan.sigma(found[0].measure)}. The risks do not hold for a larger σ."
            + " The estimates use the readings' own spread instead."
            * all(each.refutes_sigma for each in found)
        )
        yield Problem(
            "sigma_too_small", message, criterion.at("sigma"), "Agree on a plan that does not take σ as known."
        )
    found, where = flagged(finding.batches_differ)
    if found and (differing := finding.batches_differ(found[0])):
        message = (
            f"the {differing[0]}{where} differ in their mean {name} (analysis of variance, "
            f"{_p(differing[1])}). The risks are for readings from one distribution, and may not hold."
        )
        yield Problem(
            "batches_differ", message, log.places[found[0].rows[0]], "Judge each by a criterion or test of its own."
        )
    cells = log.text[criterion.column]
    if rows := [row for _, each in samples for row in each.rows.tolist() if cells[row][:1] in "<>≤≥"]:
        message = (
            f"{name} has {count(len(rows), 'bound')} in place of a reading, such as '{cells[rows[0]]}', "
            "which hides spread."
        )
        yield Problem(
            "bound_as_reading", message, log.places[rows[0]], "Measure with a wider range, or count passes instead."
        )


def _p(chance: float) -> str:
    shown = figures.p_value(chance)
    return f"p\u00a0{shown}" if "<" in shown else f"p\u00a0=\u00a0{shown}"


def _tail(sample: Sample) -> str:
    text = f", with a long {'upper' if sample.skewness > 0 else 'lower'} tail" if abs(sample.skewness) > _SKEWED else ""
    # Only as many as to be surprising, given the share that the limits are meant to hold.
    if (beyond := sample.beyond_tolerance) > len(sample.rows) * (1 - sample.content):
        limits = "limit" if None in sample.tolerance_limits else "limits"
        text += f"; {beyond:,} of {len(sample.rows):,} {'lies' if beyond == 1 else 'lie'} beyond the tolerance {limits}"
    return text


def notes(finding: VariablesFinding) -> Iterator[str]:
    yield from no_test_notes(finding.trials.reasons)
    if extra := sum(len(each.uncounted) for each in finding.decisions):
        verb = "is" if extra == 1 else "are"
        if awaited := finding.decisions[0].awaited_lots:
            yield (
                f"No acceptance may rest on part of the lots, and too few units come from {listing(awaited)}. "
                f"{count(extra, 'unit')} of the other lots {verb} not counted yet."
            )
        else:
            yield (
                f"{count(extra, 'unit')} beyond {'the quotas' if finding.design.spec.groups else 'the sample'} "
                f"{verb} not counted."
            )
    yield from series_notes(finding.series) if finding.series else ()
