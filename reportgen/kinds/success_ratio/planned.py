"""A test, its boundary and its true risks: all that the words, tables and charts are made from."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

from reportgen.kinds.success_ratio.boundaries import Chosen
from reportgen.kinds.success_ratio.plan_types import BayesianPlan, FixedPlan, StagedPlan, ZeroFailurePlan
from reportgen.kinds.success_ratio.priors import combined
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.stats.trials.bayesian import posterior_risks
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, expected_trials, true_risks
from reportgen.stats.trials.posterior import Prior
from reportgen.stats.trials.requirement import Risks

_GRID = 2**40


@dataclass(frozen=True)
class Planned:
    spec: SuccessRatioSpec
    chosen: Chosen

    @property
    def boundary(self) -> Boundary:
        return self.chosen.boundary

    @property
    def model(self) -> TrialModel:
        return self.spec.needs.model

    @cached_property
    def risks(self) -> Risks:
        """The classical risks, in a Bayesian test too."""
        return true_risks(self.boundary, self.spec.needs)

    @property
    def prior(self) -> Prior | None:
        return combined(self.spec.plan.prior) if isinstance(self.spec.plan, BayesianPlan) else None

    @cached_property
    def binding_risks(self) -> Risks:
        """The risks that the stated ones limit: in a Bayesian test, the posterior ones."""
        return posterior_risks(self.boundary, self.spec.needs, self.prior) if self.prior else self.risks

    @cached_property
    def expected(self) -> tuple[float | None, float]:
        """The expected trials at p0, if there is one, and at p1."""
        needs = self.spec.needs
        at_p0 = None if needs.p0 is None else expected_trials(self.boundary, needs.good, needs.model)
        return at_p0, expected_trials(self.boundary, needs.bad, needs.model)

    @property
    def stops_early(self) -> bool:
        """Whether it is a type of plan that is followed with a decision table."""
        return not isinstance(self.spec.plan, FixedPlan | ZeroFailurePlan | BayesianPlan)

    @property
    def staged(self) -> bool:
        return isinstance(self.spec.plan, StagedPlan)

    @property
    def by_lot(self) -> bool:
        return self.spec.phase == "acceptance"

    @property
    def reads_counts(self) -> bool:
        """Whether a column `count` groups trials; it may instead be one of the readings."""
        return all(each.column != "count" for each in (*self.spec.criteria, *self.spec.conditions))

    def accepts(self, p: float) -> float:
        return acceptance_probability(self.boundary, p, self.model)

    def never_rejects(self, p: float) -> bool:
        """Whether a finite lot has too few defectives to reach any reject number."""
        rejects = (step.reject for step in self.boundary.steps if step.reject)
        return bool(self.model.lot_size) and self.model.defectives(p) < min(rejects)

    @property
    def leaves_p0_open(self) -> bool:
        """Whether an acceptance falls short of demonstrating p0, as it does unless nearly a whole lot is tested."""
        needs = self.spec.needs
        step = 1 / (self.model.lot_size or _GRID)
        return needs.p0 is not None and self.accepts(max(0.0, needs.good - step)) > needs.beta

    def lowest_passing(self, chance: float) -> float:
        """The lowest success ratio that the plan accepts with at least this probability."""
        size = self.model.lot_size or _GRID
        return bisect_left(range(size), True, key=lambda step: self.accepts(step / size) >= chance) / size

    def highest_failing(self, chance: float) -> float:
        """The highest success ratio that the plan accepts with less than this probability."""
        return max(0.0, self.lowest_passing(chance) - 1 / (self.model.lot_size or _GRID))
