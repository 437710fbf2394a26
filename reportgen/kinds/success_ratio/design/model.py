"""A test, its boundary and its true risks: all that the words, tables and charts are made from."""

from bisect import bisect_left
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Design, Json
from reportgen.kinds.success_ratio.design.boundaries import Chosen
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import BayesianPlan, FixedPlan, StagedPlan, ZeroFailurePlan
from reportgen.kinds.success_ratio.spec.priors import PriorSpec, combined
from reportgen.stats.trials.bayesian import posterior_risks
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, expected_trials, true_risks
from reportgen.stats.trials.posterior import Prior
from reportgen.stats.trials.requirement import Requirement, Risks

_GRID = 2**40


@dataclass(frozen=True)
class SuccessRatioDesign(Design):
    spec: SuccessRatioSpec
    chosen: Chosen

    @property
    def boundary(self) -> Boundary:
        return self.chosen.boundary

    @cached_property
    def requirement(self) -> Requirement:
        return self.spec.stated_requirement

    @property
    def alpha(self) -> float | None:
        return self.risks.alpha

    @property
    def beta(self) -> float:
        return self.risks.beta

    @property
    def model(self) -> TrialModel:
        return self.requirement.model

    @cached_property
    def risks(self) -> Risks:
        """The classical risks, in a Bayesian test too."""
        return true_risks(self.boundary, self.requirement)

    @property
    def prior_parts(self) -> tuple[PriorSpec, ...]:
        return self.spec.plan.prior if isinstance(self.spec.plan, BayesianPlan) else ()

    @property
    def prior(self) -> Prior | None:
        return combined(self.prior_parts) if self.prior_parts else None

    @cached_property
    def binding_risks(self) -> Risks:
        """The risks that the stated ones limit: in a Bayesian test, the posterior ones."""
        return posterior_risks(self.boundary, self.requirement, self.prior) if self.prior else self.risks

    @cached_property
    def expected(self) -> tuple[float | None, float]:
        """The expected trials at p0, if there is one, and at p1."""
        requirement = self.requirement
        at_p0 = None if requirement.p0 is None else expected_trials(self.boundary, requirement.good, requirement.model)
        return at_p0, expected_trials(self.boundary, requirement.bad, requirement.model)

    @property
    def stops_early(self) -> bool:
        """Whether it is a type of plan that is followed with a decision table."""
        return not isinstance(self.spec.plan, FixedPlan | ZeroFailurePlan | BayesianPlan)

    @property
    def staged(self) -> bool:
        return isinstance(self.spec.plan, StagedPlan)

    def plan_json(self) -> Json:
        return self.chosen.to_json(self.spec)

    def more_json(self) -> Json:
        if self.prior:
            return {"prior": asdict(self.prior), "posterior_risks": asdict(self.binding_risks)}
        return {"expected_trials": dict(zip(("p0", "p1"), self.expected, strict=True))} if self.stops_early else {}

    def accepts(self, p: float) -> float:
        return acceptance_probability(self.boundary, p, self.model)

    def never_rejects(self, p: float) -> bool:
        """Whether a finite lot has too few defectives to reach any reject number."""
        rejects = (step.reject for step in self.boundary.steps if step.reject)
        return bool(self.model.lot_size) and self.model.defectives(p) < min(rejects)

    @property
    def leaves_p0_open(self) -> bool:
        """Whether an acceptance falls short of demonstrating p0, as it does unless nearly a whole lot is tested."""
        requirement = self.requirement
        step = 1 / (self.model.lot_size or _GRID)
        return requirement.p0 is not None and self.accepts(max(0.0, requirement.good - step)) > requirement.beta

    def lowest_passing(self, chance: float) -> float:
        """The lowest success ratio that the plan accepts with at least this probability."""
        size = self.model.lot_size or _GRID
        return bisect_left(range(size), True, key=lambda step: self.accepts(step / size) >= chance) / size

    def highest_failing(self, chance: float) -> float:
        """The highest success ratio that the plan accepts with less than this probability."""
        return max(0.0, self.lowest_passing(chance) - 1 / (self.model.lot_size or _GRID))
