"""A renewal test with its boundary and its simulated risks, and the words for them."""

from dataclasses import dataclass, field, replace

from reportgen.evaluation.risks import excesses
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.timed.boundary_design import BoundaryDesign
from reportgen.evaluation.timed.design import Claims
from reportgen.exhibits import Table
from reportgen.formats import exact, listing, risk, stated
from reportgen.kinds.weibull_renewal.choice import Surrogates
from reportgen.kinds.weibull_renewal.spec import RenewalPlanSpec, WeibullRenewalSpec
from reportgen.stats.timed.renewal_requirement import RenewalRisks
from reportgen.stats.timed.simulation import LIMIT_CONFIDENCE


@dataclass(frozen=True)
class Planned(BoundaryDesign):
    spec: WeibullRenewalSpec = field()
    risks: RenewalRisks
    surrogates: Surrogates

    summed = False

    @property
    def plan(self) -> RenewalPlanSpec:
        return self.spec.plan

    @property
    def alpha(self) -> float:
        return self.risks.alpha.value

    @property
    def beta(self) -> float:
        return self.risks.beta.value

    @property
    def risk_limits(self) -> tuple[float, float]:
        return self.risks.alpha.upper, self.risks.beta.upper

    @property
    def expected(self) -> tuple[float, float]:
        return self.risks.expected_time

    @property
    def claims(self) -> Claims:
        test = self.spec
        return Claims(
            f"Weibull lives of {test.lives(test.h0)} (h₀)",
            f"Weibull lives of {test.lives(test.h1)} (h₁)",
            f"a Weibull scale above {test.given(test.h1.scale)} for a shape of {exact(test.h1.shape)}",
            f"a Weibull scale below {test.given(test.h0.scale)} for a shape of {exact(test.h0.shape)}",
        )

    def risks_text(self) -> str:
        beta, alpha = (simulated_risk(each.value, each.upper) for each in (self.risks.beta, self.risks.alpha))
        return (
            f"The consumer's risk, of accepting {self.spec.lives(self.spec.h1)} (h₁), is {beta}. "
            f"The producer's risk, of rejecting h₀, is {alpha}. "
            f"Both are simulated, with upper limits of {listing(map(risk, self.risk_limits[::-1]))}."
        )

    def unconfirmed(self) -> str:
        """Where only the simulation's error keeps a risk from meeting the stated one, that in words."""
        if self.meets_risks or excesses(self.spec, self.alpha, self.beta):
            return ""
        limits = zip(("alpha", "beta"), self.risk_limits, (self.spec.alpha, self.spec.beta), strict=True)
        return listing(
            f"the simulated {name} has an upper limit of {risk(limit)}, above the stated {stated(allowed)}"
            for name, limit, allowed in limits
            if limit > allowed
        )

    def notes(self) -> tuple[str, ...]:
        if why := self.unconfirmed():
            return tuple(note.replace("the plan meets its stated risks", why, 1) for note in super().notes())
        return super().notes()

    def risk_table(self) -> Table:
        table = risk_table(self.spec, self.alpha, self.beta, "the lives of h₀", "the lives of h₁")
        rows = [
            (*row[:-1], simulated_risk(each.value, each.upper), risk(each.upper), f"{each.runs:,}")
            for row, each in zip(table.rows, (self.risks.alpha, self.risks.beta), strict=True)
        ]
        note = (
            "True risks are simulated on the real renewal process, on other draws than any that calibrated the plan, "
            f"and rounded up. Upper limits are one-sided Clopper–Pearson at {stated(LIMIT_CONFIDENCE)} confidence."
        )
        return replace(table, headings=(*table.headings, "Upper limit", "Runs"), rows=rows, align="llrrrr", note=note)


def simulated_risk(value: float, upper: float) -> str:
    """A risk that no run showed is known only by its limit."""
    return risk(value) if value else f"<\u00a0{risk(upper)}"
