"""A success-ratio test whose plan goes by the size of the lot: an ordinary design for each row of its table.

All risks are binomial, of the process that makes the lots, as a standard's own OC curves are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.sampling.design import SchemeDesign
from reportgen.evaluation.sampling.scheme import LotRule, Scheme, Stages
from reportgen.evaluation.sampling.spec import SharePlan, TabulatedPlan
from reportgen.evaluation.sampling.words import size_range
from reportgen.kinds.success_ratio.design.boundaries import Chosen, check_size
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.refusals import require_workable_classes
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import DecisionRow, FixedPlan, StagedPlan
from reportgen.problems import InputError, Problem
from reportgen.spec.values import complement
from reportgen.stats.sampling import LotChances, LotPlan
from reportgen.stats.sampling.switching import Severity
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, rejection_probability
from reportgen.stats.trials.requirement import PlanTooLarge


@dataclass(frozen=True)
class RowDesign(SuccessRatioDesign):
    """One row's design. Its spec has the row as a fixed or a staged plan."""

    own_classes: Mapping[str, SuccessRatioDesign] = field(default_factory=dict)
    """The classes that have an AQL, and so a sample and a boundary of their own."""

    @cached_property
    def plain(self) -> SuccessRatioDesign:
        """Without those classes."""
        classes = {name: rule for name, rule in self.spec.classes.items() if name not in self.own_classes}
        return SuccessRatioDesign(self.spec.model_copy(update={"classes": classes}), self.chosen, self.states_p1)

    @cached_property
    def class_designs(self) -> Mapping[str, SuccessRatioDesign]:
        designs = {**self.plain.class_designs, **self.own_classes}
        return {name: designs[name] for name in self.spec.classes}


@dataclass(frozen=True)
class LotsDesign(SchemeDesign):
    spec: SuccessRatioSpec
    scheme: Scheme
    _rows: dict[object, RowDesign] = field(default_factory=dict, init=False, repr=False, compare=False)

    def row(self, rule: LotRule) -> RowDesign:
        if (parts := tuple(rule.parts.items())) not in self._rows:
            self._rows[parts] = _row_design(self.spec, self.scheme, rule)
        return self._rows[parts]

    def checked_row(self, rule: LotRule) -> RowDesign:
        """Only the starting severity is held to the stated risks: the others are meant to depart from them."""
        design = self.row(rule)
        require_workable_classes(design.plain)
        if rule.severity == self.scheme.start:
            require_risks(self.spec, design.alpha, design.beta, f"That is for lots of {size_range(rule)}.")
        return design

    @cached_property
    def first_rules(self) -> list[LotRule]:
        """Those that the first lot may get: the one for the spec's lot size, or else all that a lot could supply."""
        scheme = self.scheme
        if scheme.lot_size:
            return [scheme.rule(scheme.lot_size, scheme.start, self.spec.at("lot_size"))]
        if rules := [rule for rule in scheme.rules[scheme.start] if rule.usable]:
            return rules
        message = "every sample in the table is larger than its lot."
        raise InputError(Problem("sample_exceeds_lot", message, self.spec.at("plan"), "Are up_to and trials swapped?"))

    @cached_property
    def weakest_rule(self) -> LotRule:
        return min(self.first_rules, key=lambda rule: (self.row(rule).p1, -self.row(rule).beta))

    @property
    def weakest(self) -> RowDesign:
        return self.row(self.weakest_rule)

    @cached_property
    def p0(self) -> float | None:
        """None for a share of any lot: its sample has no limit, so neither has its producer's risk."""
        if isinstance(self.scheme.plan, SharePlan) and not self.scheme.lot_size:
            return None
        return max((p0 for rule in self.first_rules if (p0 := self.row(rule).spec.p0)), default=None)

    @cached_property
    def alpha(self) -> float | None:
        p0, rows = self.p0, map(self.row, self.first_rules)
        return p0 and max(float(rejection_probability(each.boundary, p0, each.model)) for each in rows)

    @cached_property
    def beta(self) -> float:
        return max(self.row(rule).accepts(self.weakest.p1) for rule in self.first_rules)

    def narrowed(self, size: int, severity: Severity) -> "LotsDesign":
        """As if every lot were of this size, and under this severity."""
        plan = self.scheme.plan
        if isinstance(plan, TabulatedPlan):
            plan = plan.model_copy(update={"severity": severity, "switching": False})
        return LotsDesign(self.spec, replace(self.scheme, plan=plan, lot_size=size))

    def risks_in_lot(self) -> list[tuple[int, float]]:
        """For one lot of the spec's size: the defective units at p1 and the chance of acceptance, then those at p0
        and the chance of rejection. Empty where a failure in the test is not simply a defective unit."""
        size, row = self.scheme.lot_size, self.weakest
        if not size or self.spec.life or self.spec.classes:
            return []
        lot = TrialModel(lot_size=size)
        points = [(lot.at_most(row.p1), acceptance_probability)]
        points += [(lot.at_least(self.p0), rejection_probability)] if self.p0 else []
        return [(lot.defectives(p), float(chance(row.boundary, p, lot))) for p, chance in points]

    def chances(self, rule: LotRule, good: float, part: str | None = None) -> LotChances:
        if part and part not in rule.parts and part != self.spec.leading_class:
            return LotChances(*[float(self.row(rule).class_designs[part].accepts(good))] * 2)
        stages = rule.parts.get(part) or rule.parts[self.spec.leading_class]
        return LotPlan(stages).chances(self.spec.trial_model.chances(good)[0])

    def plan_json(self) -> Json:
        own = self.weakest.plan_json() | {"max_trials": self.weakest_rule.trials} if self.scheme.lot_size else {}
        return {**own, "type": self.spec.plan.type, **self.scheme.to_json()}

    def more_json(self) -> Json:
        more = self.weakest.more_json()
        if self.first_rules[1:]:
            p0 = max(self.row(rule).demonstrates["p0"] for rule in self.first_rules) if self.p0 else None
            return {"demonstrates": {**more["demonstrates"], "p0": p0}} if "demonstrates" in more else {}
        return more


def _row_design(test: SuccessRatioSpec, scheme: Scheme, rule: LotRule) -> RowDesign:
    def designed(spec: SuccessRatioSpec, stages: Stages, aql: float | None) -> SuccessRatioDesign:
        boundary = LotPlan(stages).boundary
        plan: FixedPlan | StagedPlan = FixedPlan(type="fixed").model_copy(
            update={"trials": boundary.max_trials, "accept": boundary.final_accept}
        )
        if stages[1:]:
            rows = (DecisionRow.model_construct(trials=s.trials, accept=s.accept, reject=s.reject) for s in stages)
            plan = StagedPlan.model_construct(type="staged", stages=tuple(rows))
        p0 = spec.p0 or (complement(aql) if aql and not spec.p1 else None)
        spec = spec.model_copy(update={"plan": plan, "lot_size": None, "p0": p0})
        try:
            check_size(spec, boundary)
        except PlanTooLarge as error:
            problem = Problem("plan_too_large", f"for '{test.id}', {error}.", test.at("plan"), "Check its numbers.")
            raise InputError(problem) from error
        return SuccessRatioDesign.of(spec, Chosen(boundary))

    classes, own = dict(test.classes), {}
    for name, stages in rule.classes.items():
        classes[name] = classes[name].model_copy(update={"stated_accept": LotPlan(stages).boundary.final_accept})
        criteria = tuple(each for each in test.criteria if each.defect_class == name)
        alone = test.model_copy(update={"criteria": criteria, "classes": {name: classes[name]}, "p0": None, "p1": None})
        own[name] = designed(alone, stages, scheme.class_aqls[name])
    lead = test.leading_class or ""
    aql = scheme.class_aqls.get(lead) or getattr(scheme.plan, "aql", None)
    whole = designed(test.model_copy(update={"classes": classes}), rule.classes.get(lead, rule.stages), aql)
    return RowDesign(whole.spec, whole.chosen, whole.states_p1, own)


def design_lots(test: SuccessRatioSpec, agreed: Json | None, _: object = None) -> LotsDesign:
    assert test.lot_plan
    aqls = {name: rule.aql for name, rule in test.classes.items() if rule.aql}
    scheme = Scheme(test.lot_plan, test.lot_size, aqls, has_unclassed=not test.leading_class)
    if test.leading_class and not aqls:
        scheme = replace(scheme, accept=(test.leading_class, test.classes[test.leading_class].accept))
    design = LotsDesign(test, scheme)
    for rule in design.first_rules:
        design.checked_row(rule)
    if agreed is not None and agreed != design.plan_json():
        message = f"the agreed plan of '{test.id}' cannot be used: it is not the table that the spec asks for."
        hint = "Restore the file that holds it, or agree on the plan again with 'reportgen lock'."
        raise InputError(Problem("bad_agreed_plan", message, test.at("plan"), hint))
    return design
