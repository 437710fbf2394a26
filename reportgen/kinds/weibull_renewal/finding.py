"""A renewal test with its log."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import View
from reportgen.evaluation.timed.finding import BoundaryFinding
from reportgen.evaluation.timed.listings import estimate_cells, estimate_sentence, estimates_table, survival
from reportgen.evaluation.timed.statements import elapsed
from reportgen.exhibits import Table
from reportgen.formats import Towards, count, exact, number
from reportgen.kinds.weibull_renewal.planned import Planned
from reportgen.kinds.weibull_renewal.spec import HYPOTHESES
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.renewal_requirement import MAX_RENEWAL_FAILURES
from reportgen.stats.timed.simulation import scale_estimate


@dataclass(frozen=True)
class WeibullRenewalFinding(BoundaryFinding):
    design: Planned = field()

    most_counted = 2 * MAX_RENEWAL_FAILURES

    @property
    def _ended_on_time(self) -> bool:
        """Whether the limits are those of a count in a set time."""
        return self.stop.verdict == "continue" or self.counted != self.stop

    def _scale(self, shape: float, confidence: float) -> Estimate:
        stop = replace(self.counted, verdict="continue") if self._ended_on_time else self.stop
        return scale_estimate(self.design.boundary, stop, shape, self.design.spec.positions, confidence)

    def estimate_at(self, confidence: float) -> Estimate:
        """At the shape of h1, which is the one that an acceptance speaks of."""
        return self._scale(self.design.spec.h1.shape, confidence)

    @property
    def _method_words(self) -> str:
        return "simulated limits" if self._ended_on_time else "simulated stage-wise limits"

    def _about(self, scale: float, towards: Towards) -> str:
        """Simulated limits have three digits."""
        return self.design.spec.about(scale, towards, 3)

    def estimate_text(self) -> str:
        method = f"{self._method_words} of the scale, if the shape is {exact(self.design.spec.h1.shape)}"
        return estimate_sentence("Scale", self.estimate(), self._about, method)

    def more_json(self) -> Json:
        method = "simulated_fixed_time" if self._ended_on_time else "simulated_stagewise"
        return {"estimate": {"of": "scale", "shape": self.design.spec.h1.shape, "method": method}}

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        test = self.design.spec
        if at is None or not self.counted.time or not test.GIVES_RELIABILITY:
            return None
        return survival(self.estimate(confidence), at, test.h1.shape)

    @property
    def notes(self) -> Sequence[str]:
        notes = list(super().notes)
        if self.run.interrupted:
            notes.append(
                "Positions were stopped. Each failure is placed at the running time of its own position, "
                "and the test has run as far as the position that is furthest behind."
            )
        if self.run.reasons:
            notes.append(
                "The risks assume that a unit keeps its age through a no-test; a new one in its place does not."
            )
        return notes

    def view(self) -> View:
        known = bool(self.counted.time)
        return {
            **self.shared_view(),
            "estimates": self._estimates_table() if known else None,
            "expected": self._expected() if known else "",
            "method": "simulated" if self._ended_on_time else "stagewise",
        }

    def _estimates_table(self) -> Table:
        test = self.design.spec
        shapes: dict[float, list[str]] = {}
        for name, each in reversed(test.hypotheses.items()):
            shapes.setdefault(each.shape, []).append(HYPOTHESES[name])
        rows = [
            (
                f"{exact(shape)}, as in {' and '.join(names)}",
                *estimate_cells(self._scale(shape, test.confidence), self._about),
            )
            for shape, names in shapes.items()
        ]
        note = (
            f"These are {self._method_words}{', and provisional' if self.provisional else ''}. The estimate is the "
            "scale that expects the failures seen. A count of failures does not show the shape."
        )
        return estimates_table("The Weibull scale", "If the shape is", rows, test.confidence, note)

    def _expected(self) -> str:
        test, counted = self.design.spec, self.counted
        good, bad = (
            number(test.positions * float(each.life.renewals(counted.time)), digits=3)
            for each in test.hypotheses.values()
        )
        return (
            f"In {elapsed(self, counted.time)} on {count(test.positions, 'position')}, h₀ expects {good} failures "
            f"and h₁ expects {bad}. The test had {counted.failures:,}."
        )
