"""A test by variables whose units and k go by the size of each lot."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.sampling.design import SchemeDesign
from reportgen.evaluation.sampling.scheme import LotRule, Scheme
from reportgen.evaluation.sampling.spec import LotSizePlan
from reportgen.kinds.variables.design.choice import given_design
from reportgen.kinds.variables.design.model import VariablesDesign
from reportgen.kinds.variables.spec import VariablesSpec
from reportgen.stats.sampling import LotChances
from reportgen.stats.variables.unit import Part


@dataclass(frozen=True, kw_only=True)
class VariablesScheme(VariablesDesign, SchemeDesign):
    """Its own rule is that of the row which demonstrates least, and `trials` the most that any row takes."""

    scheme: Scheme
    written: VariablesSpec
    """Without the levels that the plan demonstrates."""
    weakest: LotRule
    _designs: dict[tuple[int, float | None, int | None], VariablesDesign] = field(default_factory=dict, compare=False)

    def for_rule(self, rule: LotRule) -> VariablesDesign:
        if (name := (rule.trials, rule.k, rule.stages[-1].accept)) not in self._designs:
            self._designs[name] = _of_rule(self.written, rule).with_levels()
        return self._designs[name]

    @cached_property
    def rules(self) -> list[LotRule]:
        return _rules(self.scheme)

    def chances(self, rule: LotRule, good: float, part: str | None = None) -> LotChances:
        accepted = self.for_rule(rule).accepts(good)
        return LotChances(accepted, accepted)

    def surely_accepts(self, rule: LotRule, good: float, part: str | None = None) -> float:
        return self.for_rule(rule).accepts_at_least(good)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return self.for_rule(self.weakest).parts

    def accepts(self, share: float) -> float:
        return max(self.for_rule(rule).accepts(share) for rule in self.rules)

    @cached_property
    def alpha(self) -> float | None:
        own = (replace(self.for_rule(rule), spec=self.spec).alpha or 0 for rule in self.rules)
        return max(own) if self.spec.p0 else None

    def plan_json(self) -> Json:
        return {"type": self.spec.plan.type, "max_trials": self.trials, **self.scheme.to_json()}


def scheme_design(test: VariablesSpec, plan: LotSizePlan) -> VariablesScheme:
    scheme = Scheme(plan, test.lot_size)
    for severity in scheme.rules if test.lot_size else ():
        scheme.rule(test.lot_size or 0, severity, test.at("lot_size"))
    # Any lot may bring its own size, so every row must be workable.
    designs = {rule: _of_rule(test, rule) for rule in (*_rules(replace(scheme, lot_size=None)), *_rules(scheme))}
    weakest = min(_rules(scheme), key=lambda rule: designs[rule].demonstrates["p1"])
    own, most = designs[weakest].with_levels(), max(rule.trials for rule in _rules(scheme))
    spec = test.model_copy(update={"p1": own.p1})
    return VariablesScheme(
        spec, most, own.measures, own.accept, own.states_p1, scheme=scheme, written=test, weakest=weakest
    )


def _rules(scheme: Scheme) -> list[LotRule]:
    """Those for the spec's lot size, or else all."""
    if size := scheme.lot_size:
        return [rule for severity in scheme.rules if (rule := scheme.find(size, severity))]
    every = [rule for rules in scheme.rules.values() for rule in rules]
    return [rule for rule in every if rule.usable] or every


def _of_rule(test: VariablesSpec, rule: LotRule) -> VariablesDesign:
    # A share of the lot has an accept number of 0 whether or not it was given.
    accept = getattr(test.plan, "accept", rule.stages[-1].accept)
    return given_design(test, rule.trials, rule.k or 0, accept)
