"""A test, its boundary and its true risks: all that the words, tables and charts are made from."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from reportgen.evaluation.contract import Design, Json
from reportgen.evaluation.risks import demonstrated_levels
from reportgen.kinds.success_ratio.design.boundaries import Chosen
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import BayesianPlan, FixedPlan, StagedPlan, ZeroFailurePlan
from reportgen.kinds.success_ratio.spec.priors import PriorSpec, combined
from reportgen.percentages import rounded
from reportgen.problems import InputError, Problem
from reportgen.stats.trials.bayesian import posterior_risks
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, expected_trials, true_risks
from reportgen.stats.trials.posterior import Prior
from reportgen.stats.trials.requirement import ROUNDING, Requirement, Risks

_GRID = 2**40


@dataclass(frozen=True)
class SuccessRatioDesign(Design):
    """Where the test states no p1, `spec` has the levels that the plan demonstrates in place of p0 and p1."""

    spec: SuccessRatioSpec
    chosen: Chosen
    states_p1: bool = True

    @classmethod
    def of(cls, test: SuccessRatioSpec, chosen: Chosen) -> "SuccessRatioDesign":
        if test.p1:
            return cls(test, chosen)
        p0, p1 = _printable_levels(test, cls(test, chosen).demonstrates)
        return cls(test.model_copy(update={"p0": test.p0 or p0, "p1": p1}), chosen, states_p1=False)

    @property
    def p1(self) -> float:
        return self.requirement.p1

    @cached_property
    def demonstrates(self) -> dict[str, float]:
        """The success ratios that the plan accepts and rejects with the stated or the usual risks."""

        def level(chance: float) -> float:
            return (
                self.highest_failing(chance * (1 + ROUNDING))
                if chance <= self.spec.beta
                else self.lowest_passing(chance)
            )

        return demonstrated_levels(self.spec, "p0", "p1", level)

    @cached_property
    def fewest_to_accept(self) -> int:
        return next(step.trials for step in self.boundary.steps if step.accept is not None)

    def class_trials(self, name: str) -> int:
        """The fewest units that an accepted test has examined for this class of defect."""
        return self.fewest_to_accept - sum(self.spec.unexamined(name).values())

    @cached_property
    def class_designs(self) -> Mapping[str, "SuccessRatioDesign"]:
        """Each class's rule taken alone. It is most lenient where nothing else fails, and the test accepts soonest."""
        alone: Json = {"p0": None, "p1": None, "classes": {}, "plan": FixedPlan.model_construct(type="fixed")}
        test = self.spec.model_copy(update=alone)
        rules = {name: Boundary.fixed(self.class_trials(name), rule.accept) for name, rule in self.spec.classes.items()}
        return {name: self.of(test, Chosen(boundary)) for name, boundary in rules.items()}

    def held_to(self, spec: SuccessRatioSpec) -> "SuccessRatioDesign":
        if bool(spec.life) != bool(self.spec.life):
            raise ValueError("only one of the two tests has a life")
        if spec.lot_size and spec.lot_size < self.boundary.max_trials:
            raise ValueError("the lot cannot supply the trials")
        life = spec.life and spec.life.model_copy(update={"tested": self.spec.tested_life})
        return replace(self, spec=spec.model_copy(update={"life": life}))

    @property
    def has_parts(self) -> bool:
        return bool(self.spec.groups or self.spec.classes)

    def shares_let_through(self) -> Mapping[str, float]:
        test, accept = self.spec, self.boundary.final_accept
        own = {None: self.boundary} | {name: each.boundary for name, each in self.class_designs.items()}
        rules: dict[str, Boundary | None] = {
            f"the criterion {each.column}": own[each.defect_class] for each in test.criteria
        }
        for group in test.groups:
            alone = Boundary.fixed(group.trials, accept) if accept < group.trials else None
            rules |= {f"the group {group.name}": alone}
            for each in (each for each in group.criteria if each.defect_class):
                rules |= {f"the criterion {each.column} of {group.name}": own[each.defect_class]}
        return {name: _let_through(rule) if rule else 1.0 for name, rule in rules.items()}

    @property
    def discrimination_ratio(self) -> float | None:
        """How many times as often product fails at p1 as at p0."""
        return (1 - self.p1) / (1 - self.spec.p0) if self.spec.p0 else None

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

    @cached_property
    def model(self) -> TrialModel:
        return self.spec.trial_model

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
        more: Json = {"discrimination_ratio": self.discrimination_ratio} if self.spec.p0 else {}
        if not self.states_p1 or self.spec.stated_beta is None:
            more["demonstrates"] = self.demonstrates
        if self.spec.classes:
            more["classes"] = [
                {"name": name, "trials": each.boundary.max_trials, "accept": each.boundary.final_accept}
                | {"demonstrates": each.demonstrates}
                for name, each in self.class_designs.items()
            ]
        if self.prior:
            more |= {"prior": asdict(self.prior), "posterior_risks": asdict(self.binding_risks)}
        elif self.stops_early:
            more["expected_trials"] = dict(zip(("p0", "p1"), self.expected, strict=True))
        return more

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


def _let_through(rule: Boundary) -> float:
    return (
        1 - bisect_left(range(_GRID), True, key=lambda step: acceptance_probability(rule, step / _GRID) > 0.1) / _GRID
    )


def _printable_levels(test: SuccessRatioSpec, levels: Mapping[str, float]) -> tuple[float | None, float]:
    """Rounded, so that the printed risks are those of the printed levels and stay within their allowance."""
    if test.lot_size:
        # Towards each other, by less than one unit of the lot, so that each stands for the same count of defectives.
        digits = len(str(test.lot_size))
        p0, p1 = rounded(levels["p0"], "down", digits + 1), rounded(levels["p1"], "up", digits + 1) or 0.1**digits
    else:
        p0, p1 = rounded(levels["p0"], "up"), rounded(levels["p1"], "down")
    if not 0 < p1 < (test.p0 or 1):
        message = f"the plan of '{test.id}' " + ("hardly ever accepts p0." if p1 else "demonstrates nothing.")
        raise InputError(Problem("no_such_plan", message, test.at("plan"), "Check the plan's numbers."))
    return p0 if p1 < p0 < 1 else None, p1
