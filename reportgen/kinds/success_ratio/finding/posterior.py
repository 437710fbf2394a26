"""What a Bayesian test's trials make of its prior."""

from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Json, Verdict
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.bayesian import predictive_tails
from reportgen.stats.trials.posterior import Posterior, Prior, posterior, summary
from reportgen.stats.trials.requirement import within

# Data at least this unlikely under the prior, on either side, contradict it.
_CONFLICT = 0.05


@dataclass(frozen=True)
class LotPosterior:
    """The posterior after one lot's counted trials."""

    decision: Decision
    prior: Prior

    @cached_property
    def after(self) -> Posterior:
        return posterior(self.prior, self.decision.design.requirement, self.decision.trials, self.decision.failures)

    @cached_property
    def interval(self) -> Estimate:
        return summary(self.after, self.decision.design.spec.confidence)

    @cached_property
    def at_most_p1(self) -> float:
        """The probability that the success ratio is p1 or less."""
        return self.after.at_most(self.decision.design.requirement.bad)

    @cached_property
    def flat(self) -> "LotPosterior":
        return LotPosterior(self.decision, Prior())

    @property
    def verdict(self) -> Verdict:
        """What this prior makes of the same trials, by the rule that an accepted outcome must meet beta."""
        if self.decision.verdict == "continue":
            return "continue"
        return "accept" if within(self.at_most_p1, self.decision.design.spec.beta) else "reject"

    @cached_property
    def tails(self) -> tuple[float, float]:
        decision = self.decision
        return predictive_tails(self.prior, decision.design.requirement, decision.trials, decision.failures)

    @property
    def contradicts_prior(self) -> bool:
        return min(self.tails) < _CONFLICT and self.prior != Prior()

    def to_json(self) -> Json:
        return {
            "credible_interval": {**asdict(self.interval), "method": "equal_tailed_posterior"},
            "probability_at_most_p1": self.at_most_p1,
            "flat_prior": {"verdict": self.flat.verdict, "probability_at_most_p1": self.flat.at_most_p1},
            "prior_predictive": dict(zip(("as_few_failures", "as_many_failures"), self.tails, strict=True)),
        }
