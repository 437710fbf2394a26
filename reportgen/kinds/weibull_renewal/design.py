"""A renewal test as the rest of the program sees it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.timed.boundary_design import GLOSSARY as SHARED_GLOSSARY
from reportgen.evaluation.timed.events import read_run
from reportgen.exhibits import Chart, Table
from reportgen.formats import percent
from reportgen.kinds.weibull_renewal import lives_view, oc_view
from reportgen.kinds.weibull_renewal.choice import agreed_choice, choose
from reportgen.kinds.weibull_renewal.finding import WeibullRenewalFinding
from reportgen.kinds.weibull_renewal.planned import Planned
from reportgen.kinds.weibull_renewal.spec import WeibullRenewalSpec
from reportgen.logs import Log
from reportgen.problems import InputError, Problem
from reportgen.stats.timed.simulation import LIMIT_CONFIDENCE

GLOSSARY = {
    **SHARED_GLOSSARY,
    "h₀, h₁": "The Weibull lives that should pass the test, and those that should fail it.",
    "Scale, shape": "A share exp(−(t/scale)^shape) of units outlasts the age t. By the scale, 63.2% have failed. "
    "A shape below 1 means early failures, 1 a constant rate, and above 1 wear-out.",
    "Hazard": "The rate at which units of a given age fail.",
    "Renewal function, H(t)": "The failures to be expected on one position by the time t, when each is replaced.",
}
# Fitted terms share more than this with any shape from 0.3 up; given ones that do not are probably mistyped.
_POOR_OVERLAP = 0.7


@dataclass(frozen=True)
class WeibullRenewalDesign(Planned):
    def plan_json(self) -> Json:
        """Surrogates belong to the plan, so that a lock keeps the fitted terms that drew its grid."""
        terms = {
            f"{name}_surrogate": {"weights": list(each.weights), "rates": list(each.rates)}
            for name, each in self.surrogates.items()
        }
        return super().plan_json() | terms

    def more_json(self) -> Json:
        test, risks = self.spec, {"alpha": self.risks.alpha, "beta": self.risks.beta}
        simulated = {
            name: {"runs": each.runs, "standard_error": each.standard_error, "upper": each.upper}
            for name, each in risks.items()
        }
        surrogates = {
            name: {
                "poles": list(each.poles),
                "residues": list(each.residues),
                "overlap": each.overlap(test.hypotheses[name].life),
            }
            for name, each in self.surrogates.items()
        }
        return {
            "unit": test.unit,
            "positions": test.positions,
            "expected_time": dict(zip(test.hypotheses, self.expected, strict=True)),
            "simulation": {**simulated, "confidence": LIMIT_CONFIDENCE},
            **({"surrogates": surrogates} if surrogates else {}),
        }

    @property
    def warnings(self) -> Sequence[Problem]:
        return (*super().warnings, *self._doubts())

    def _doubts(self) -> Iterator[Problem]:
        test = self.spec
        if test.h1.life.mean > test.h0.life.mean * (1 + 1e-9):
            message = (
                f"in '{test.id}', h1 has the longer mean life ({test.about(test.h1.life.mean)} against "
                f"{test.about(test.h0.life.mean)}): the renewal functions cross after the test has ended."
            )
            yield Problem("crossing_later", message, test.at("h1"), "Use this test only if early life is what matters.")
        if self.surrogates and self.plan.type in ("fixed", "given"):
            message = f"the {self.plan.type} plan of '{test.id}' does not depend on the renewal functions."
            yield Problem("surrogate_unused", message, test.at("renewal"), "Remove renewal, or use sequential or wald.")
        for name, each in self.surrogates.items():
            if (overlap := each.overlap(test.hypotheses[name].life)) < _POOR_OVERLAP:
                message = f"the mixture for {name} of '{test.id}' shares only {percent(overlap)} of its density."
                hint = "The printed risks are still true, but the test may be longer than with 'renewal: exact'."
                yield Problem("poor_surrogate", message, test.at("renewal"), hint)

    def tables(self) -> Sequence[Table]:
        return [*super().tables(), *lives_view.surrogate_tables(self)]

    def evaluate(self, log: Log) -> Finding:
        return WeibullRenewalFinding(self, read_run(self.spec, log, self.summed))

    def view(self) -> View:
        return {**self.shared_view(max(self.expected)), **lives_view.view(self), **oc_view.view(self)}

    def lead_chart(self) -> Chart:
        return oc_view.oc_family(self, 56)[0] if self.boundary.is_fixed else super().lead_chart()


def design(test: WeibullRenewalSpec, agreed: Json | None, progress: Progress | None) -> WeibullRenewalDesign:
    plan, surrogates = choose(test, progress) if agreed is None else agreed_choice(test, agreed)
    planned = WeibullRenewalDesign(test, plan.boundary, plan.risks, surrogates)
    hint = "'plan: sequential' is calibrated so that it does."
    require_risks(test, planned.alpha, planned.beta, hint)
    if (why := planned.unconfirmed()) and not test.waiver:
        message = f"the plan of '{test.id}' cannot be shown to meet its risks: {why}."
        raise InputError(Problem("risks_exceeded", message, test.at("plan"), f"{hint} Or give a 'waiver'."))
    return planned
