"""An availability test with its log."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from reportgen.evaluation.contract import Json, Verdict
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.no_tests import no_test_notes
from reportgen.evaluation.rows import pointer_to
from reportgen.evaluation.tables import log_tables, rows_table
from reportgen.evaluation.timed import listings
from reportgen.evaluation.timed.charts import interval_chart
from reportgen.evaluation.timed.spec import trimmed
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Mark, Points, Table
from reportgen.formats import count, exact, percent
from reportgen.kinds.availability.cycles import Cycle, Cycles
from reportgen.kinds.availability.planned import Planned
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.availability import availability_estimate

_METHOD = "exact F limits"


def _totals(cycles: Sequence[Cycle]) -> tuple[Fraction, Fraction]:
    return sum((each.up for each in cycles), Fraction()), sum((each.down for each in cycles), Fraction())


@dataclass(frozen=True)
class AvailabilityFinding(Finding):
    design: Planned
    cycles: Cycles

    @cached_property
    def _valid(self) -> list[Cycle]:
        return [each for each in self.cycles.whole if each.row not in self.cycles.reasons]

    @cached_property
    def counted(self) -> list[Cycle]:
        return self._valid[: self.design.rule.cycles]

    @cached_property
    def totals(self) -> tuple[float, float]:
        up, down = _totals(self.counted)
        return float(up), float(down)

    def _judge(self, cycles: Sequence[Cycle]) -> Verdict:
        rule = self.design.rule
        if len(cycles) < rule.cycles:
            return "continue"
        up, down = _totals(cycles[: rule.cycles])
        return "accept" if down <= Fraction(repr(rule.max_ratio)) * up else "reject"

    @cached_property
    def verdict(self) -> Verdict:
        return self._judge(self.counted)

    @cached_property
    def estimate(self) -> Estimate:
        return availability_estimate(*self.totals, len(self.counted), self.design.spec.confidence)

    @cached_property
    def statement(self) -> Statement:
        design, rule, undecided = self.design, self.design.rule, self.verdict == "continue"
        up, down = self.totals
        found, estimate, outlook = "No cycle is complete yet.", "", ""
        if self.counted:
            times = [design.spec.about(time, digits=7) for time in self.totals]
            found = f"In {count(len(self.counted), 'cycle')} the item was up for {times[0]} and down for {times[1]}"
            found += f", a ratio of {self._ratio()}." if up else "."
        if up and down:
            estimate = listings.estimate_sentence("Availability", self.estimate, percent, _METHOD)
            estimate += " These are provisional, since the test is undecided." if undecided else ""
        if undecided:
            left = count(rule.cycles - len(self.counted), "more cycle")
            outlook = f"{left} will decide; until then, a long time up or down can turn it either way."
        needs = (
            f"allows a ratio of down to up time of at most {exact(rule.max_ratio)} over {count(rule.cycles, 'cycle')}"
        )
        reason = f"{found} To demonstrate {design.claims.accepted}, the plan {needs}."
        return Statement(self.verdict, reason, design.shown(self.verdict), estimate, outlook)

    def _ratio(self) -> str:
        """With enough digits to show on which side of the limit it lies."""
        (up, down), limit = self.totals, self.design.rule.max_ratio
        return trimmed(down / up, "up" if down / up > limit else "down", 4 if abs(down / up / limit - 1) > 0.01 else 9)

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        return tuple(self._irregular())

    def _irregular(self) -> Iterator[Problem]:
        log, reasons = self.cycles.log, self.cycles.reasons
        if reasons:
            yield from listings.no_tests_matter(log, reasons, self.verdict, self._judge(self.cycles.whole))
        yield from listings.uncounted(log, [each.row for each in self._valid[len(self.counted) :]], "cycle")
        if instant := [each.row for each in self.counted if not each.down]:
            message = f"{count(len(instant), 'cycle has', 'cycles have')} no time down, which favours acceptance."
            hint = "A cycle ends in a failure and its repair. Record the time down, however short."
            yield Problem("no_time_down", message, log.places[instant[0]], hint)

    @property
    def notes(self) -> Sequence[str]:
        cycles, notes = self.cycles, no_test_notes(self.cycles.reasons)
        # In a log of stamps, a last row with only `up` merely closes the cycle before it.
        if (row := cycles.unfinished) is not None and (cycles.log.words("down")[row] or not cycles.log.dates):
            notes.append(f"The cycle on {pointer_to(cycles.log, row)} of the log is unfinished, and is not counted.")
        return notes

    def to_json(self) -> list[Json]:
        test, (up, down) = self.design.spec, self.totals
        how = {"of": "availability", "method": "f", "provisional": self.verdict == "continue"}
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
            "no_tests": len(self.cycles.reasons),
            "not_counted": len(self._valid) - len(self.counted),
        }
        return [entry]

    def lead_chart(self) -> Chart | None:
        return interval_chart(self.design.measure, self.estimate, "Availability", True) if all(self.totals) else None

    def view(self) -> View:
        log, reasons = self.cycles.log, self.cycles.reasons
        numbers = {each.row: number for number, each in enumerate(self.counted, 1)}
        begun = {each.row for each in self.cycles.whole} | {self.cycles.unfinished}

        def status(row: int) -> tuple[str, Mark | None]:
            if row in numbers:
                return f"cycle {numbers[row]:,}", None
            return "no-test" if row in reasons else "not counted" if row in begun else "", "muted"

        shown = [row for row in range(len(log)) if row in begun or row in reasons or log.words("note")[row]]
        caption = "No-tests, which are not counted"
        return {
            "estimates": self._estimates_table() if all(self.totals) else None,
            "means": self._means(),
            "interval": self.lead_chart(),
            "path": self._path() if self.totals[0] else None,
            "no_tests": rows_table(
                caption, log, list(reasons), ("cycle", "up", "down"), {"Reason": reasons.__getitem__}
            ),
            "log": log_tables(log, status, shown) if shown else [],
        }

    def _estimates_table(self) -> Table:
        rows = [(count(len(self.counted), "cycle"), *listings.estimate_cells(self.estimate, percent))]
        note = f"These are {_METHOD}{', and provisional' if self.verdict == 'continue' else ''}."
        return listings.estimates_table("The availability", "From", rows, self.estimate.confidence, note)

    def _means(self) -> str:
        if not self.counted:
            return ""
        up, down = (self.design.spec.about(total / len(self.counted)) for total in self.totals)
        return f"The mean time up was {up}, and the mean time down {down}."

    def _path(self) -> Chart:
        unit, limit = self.design.spec.unit, self.design.rule.max_ratio
        ups, downs = (
            [0.0, *accumulate(float(getattr(each, name)) for each in self.counted)] for name in ("up", "down")
        )
        right = 1.05 * ups[-1]
        top = 1.15 * max(downs[-1], limit * right)
        layers: list[Layer] = [
            Band([0, right], [0, 0], [0, limit * right], "Ending here accepts", "accept"),
            Band([0, right], [0, limit * right], [top, top], "Ending here rejects", "reject"),
            Line(ups, downs, "The test", step=True),
            Points(ups[-1:], downs[-1:], f"After {count(len(self.counted), 'cycle')}", size=7),
        ]
        return Chart(
            "Total down time against total up time; only where the last planned cycle ends decides",
            "The running totals of up and down time, beside the line of the highest ratio that accepts.",
            Axis(f"Total up time ({unit})", (0, right)),
            Axis(f"Total down time ({unit})", (0, top)),
            layers,
            60,
        )
