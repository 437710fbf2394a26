"""An availability test with its log."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.order import check_dates, check_numbers_rise, skipped_numbers
from reportgen.evaluation.timed.clock import BARE_DATES, bare_dates
from reportgen.kinds.availability.design import AvailabilityDesign
from reportgen.kinds.availability.log import Cycle, Cycles, moved, read_cycles
from reportgen.logs import Log
from reportgen.problems import InputError, Problem, Problems
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.availability import availability_estimate
from reportgen.stats.timed.repairs import Scatter, repair_scatter

SCATTER_LEVEL = 0.05


def _totals(cycles: Sequence[Cycle]) -> tuple[Fraction, Fraction]:
    return sum((each.up for each in cycles), Fraction()), sum((each.down for each in cycles), Fraction())


@dataclass(frozen=True)
class AvailabilityFinding(Finding):
    design: AvailabilityDesign
    cycles: Cycles

    @cached_property
    def valid(self) -> list[Cycle]:
        return [each for each in self.cycles.whole if each.row not in self.cycles.reasons]

    @cached_property
    def counted(self) -> list[Cycle]:
        return self.valid[: self.design.rule.cycles]

    @cached_property
    def totals(self) -> tuple[float, float]:
        up, down = _totals(self.counted)
        return float(up), float(down)

    def judge(self, cycles: Sequence[Cycle]) -> Verdict:
        rule = self.design.rule
        if len(cycles) < rule.cycles:
            return "continue"
        up, down = _totals(cycles[: rule.cycles])
        return "accept" if down <= Fraction(repr(rule.max_ratio)) * up else "reject"

    @cached_property
    def verdict(self) -> Verdict:
        return self.judge(self.counted)

    @cached_property
    def estimate(self) -> Estimate:
        return availability_estimate(
            *self.totals, len(self.counted), self.design.spec.confidence, self.design.rule.sigma
        )

    @property
    def verdict_with_no_tests(self) -> Verdict:
        return self.judge(self.cycles.whole)

    @property
    def uncounted(self) -> list[int]:
        """The rows of the cycles after the planned ones."""
        return [each.row for each in self.valid[len(self.counted) :]]

    @property
    def never_down(self) -> list[int]:
        return [each.row for each in self.counted if not each.down]

    @cached_property
    def scatter(self) -> Scatter | None:
        """Over the whole log: cycles after the planned ones are evidence about the repairs too."""
        return repair_scatter([float(each.down) for each in self.valid], self.design.rule.sigma)

    @property
    def repairs_contradict(self) -> bool:
        return self.scatter is not None and self.scatter.p_value < SCATTER_LEVEL

    def to_json(self) -> list[Json]:
        test, (up, down) = self.design.spec, self.totals
        how = {
            "of": "availability",
            "method": "lognormal_convolution" if test.repairs else "f",
            "provisional": self.verdict == "continue",
        }
        entry = {
            "id": test.id,
            "lot": None,
            "verdict": self.verdict,
            "time": float(sum(_totals(self.counted))),
            "failures": len(self.counted),
            "cycles": len(self.counted),
            "up": up,
            "down": down,
            "ratio": down / up if up else None,
            "unit": test.unit,
            "estimate": {**asdict(self.estimate), **how},
            "repair_scatter": self.scatter and asdict(self.scatter),
            "no_tests": len(self.cycles.reasons),
            "not_counted": len(self.uncounted),
        }
        return [entry]


def find(design: AvailabilityDesign, log: Log) -> AvailabilityFinding:
    finding = AvailabilityFinding(design, read_cycles(design.spec, log))
    return finding if log.first_release else _in_any_order(_within_the_dates(finding))


def _within_the_dates(finding: AvailabilityFinding) -> AvailabilityFinding:
    """A date without a time of day may stand for any time of that day. No verdict rests on which."""
    log = finding.cycles.log
    bare = bare_dates(log, "up") | bare_dates(log, "down")
    if not bare or log.settings.bare_dates == "same_time":
        return finding
    worst, best = (replace(finding, cycles=moved(finding.design.spec, finding.cycles, late)) for late in ("up", "down"))
    if log.settings.bare_dates:
        return worst
    if worst.verdict != best.verdict:
        message = (
            "the log's dates have no time of day, and the verdict depends on those times. How are they to be read?"
        )
        hint = "Or add the times of day to the log."
        raise InputError(Problem("dates_without_times", message, log.places[min(bare)], hint, answers=BARE_DATES))
    log.explain("Dates", "one without a time of day is read as midnight; no other time would change the verdict")
    return finding


def _in_any_order(finding: AvailabilityFinding) -> AvailabilityFinding:
    """The order of the rows decides which cycles count, once there are more than the plan takes."""
    log, problems = finding.cycles.log, Problems()
    by_row = {each.row: each for each in finding.valid}

    def outcome(rows: Sequence[int]) -> tuple[Verdict, object]:
        cycles = [by_row[row] for row in rows[: finding.design.rule.cycles]]
        return finding.judge(cycles), _totals(cycles)

    if finding.uncounted:
        check_numbers_rise(log, "cycle", by_row, problems)
    warnings = check_dates(log, list(by_row), outcome, problems, what="cycles")
    problems.raise_if_any()
    warnings += skipped_numbers(log, "cycle", [range(max(by_row, default=-1) + 1)])
    return replace(finding, cycles=replace(finding.cycles, warnings=tuple(warnings))) if warnings else finding
