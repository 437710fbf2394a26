"""A test by variables, its rules and its true risks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.evaluation.contract import Design, Json
from reportgen.evaluation.risks import demonstrated_levels
from reportgen.kinds.variables.spec import VariablesCriterion, VariablesSpec
from reportgen.percentages import rounded
from reportgen.problems import InputError, Problem
from reportgen.spec.values import complement
from reportgen.stats.variables import unit
from reportgen.stats.variables.acceptance import VariablesRule

_HIGHEST_LEVEL = 0.999_999_999


@dataclass(frozen=True)
class Measure:
    """A criterion on readings, with the rule that judges them."""

    criterion: VariablesCriterion
    group: int | None
    """The place of the group whose units it is for; None if it is for all."""
    rule: VariablesRule
    cpk: float | None = None
    """A third of the rule's k, where the plan is worded so."""


@dataclass(frozen=True)
class VariablesDesign(Design):
    """Where the test states no p1, `spec` has the levels that the plan demonstrates in place of p0 and p1."""

    spec: VariablesSpec
    trials: int
    measures: tuple[Measure, ...]
    accept: int | None
    """The failures that the count allows. With None nothing is claimed of such failures, yet any one rejects."""
    states_p1: bool = True

    def with_levels(self) -> "VariablesDesign":
        """Rounded, so that the printed risks are those of the printed levels and stay within their allowance."""
        test = self.spec
        if test.p1:
            return self
        p0, p1 = rounded(self.demonstrates["p0"], "up"), min(rounded(self.demonstrates["p1"], "down"), _HIGHEST_LEVEL)
        if not 1e-6 < p1 < (test.p0 or 1):
            fault = "hardly ever accepts p0" if p1 > 1e-6 else "demonstrates nothing"
            hint = "Check the plan's numbers."
            raise InputError(Problem("no_such_plan", f"the plan of '{test.id}' {fault}.", test.at("plan"), hint))
        # What passes several criteria depends on which of them it fails, so no one share says it.
        levels = {"p0": test.p0 or (p0 if p1 < p0 < 1 - 1e-12 and not self.has_parts else None), "p1": p1}
        return replace(self, spec=test.model_copy(update=levels), states_p1=False)

    @property
    def p1(self) -> float:
        assert self.spec.p1
        return self.spec.p1

    @property
    def count(self) -> unit.CountPart | None:
        return None if self.accept is None else unit.CountPart(self.trials, self.accept)

    @cached_property
    def parts(self) -> tuple[unit.Part, ...]:
        """One for each measure, then the count if there is one."""
        own = (unit.ReadingsPart(m.rule, self.accept or 0, m.rule.trials / self.trials) for m in self.measures)
        return (*own, *([self.count] if self.count else []))

    def share_of(self, level: float) -> float:
        """What each criterion must reach, if all are alike, for whole units to reach this level."""
        return float(f"{1 - complement(level) / unit.weight_of(self.parts):.14g}")

    @cached_property
    def own_levels(self) -> tuple[float, ...]:
        """What an acceptance demonstrates of each part alone."""
        if not self.has_parts:
            return (self.p1,)
        shares = (rounded(1 - each.lets_through(self.spec.beta), "down") for each in self.parts)
        return tuple(min(max(each, 1e-6), _HIGHEST_LEVEL) for each in shares)

    def accepts_at_least(self, share: float) -> float:
        """Where several criteria have equal parts of the failures."""
        return 1 - unit.unit_alpha(self.parts, complement(share))

    @cached_property
    def alpha(self) -> float | None:
        return unit.unit_alpha(self.parts, complement(self.spec.p0)) if self.spec.p0 else None

    @cached_property
    def lopsided_alpha(self) -> float | None:
        """The producer's risk if one criterion alone makes all the nonconforming units of p0."""
        bad = self.spec.p0 and complement(self.spec.p0)
        return max(1 - each.accepts(bad / each.weight, -1) for each in self.parts) if bad else None

    @cached_property
    def beta(self) -> float:
        return self.accepts(self.p1)

    def accepts(self, share: float) -> float:
        """The most chance of accepting this conforming share of whole units."""
        return unit.unit_beta(self.parts, complement(share))

    @cached_property
    def demonstrates(self) -> dict[str, float]:
        def level(chance: float) -> float:
            if chance <= self.spec.beta:
                return 1 - unit.unit_share(self.parts, chance)
            return 1 - unit.unit_share_passing(self.parts, 1 - chance)

        return demonstrated_levels(self.spec, "p0", "p1", level)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What every figure of this test rests on, besides its readings."""
        criteria = [each.criterion for each in self.measures]
        shapes = " or ".join(dict.fromkeys(f"{each.distribution}ly" for each in criteria))
        known = ["that σ is as stated"] if any(each.sigma for each in criteria) else []
        return (f"{shapes} distributed readings", *known, *([] if self.count else ["that every unit gives a reading"]))

    @property
    def cpk(self) -> float | None:
        return self.spec.fixed.cpk

    def held_to(self, spec: VariablesSpec) -> "VariablesDesign":
        return replace(self, spec=spec)

    @property
    def has_parts(self) -> bool:
        return len(self.parts) > 1

    def shares_let_through(self) -> Mapping[str, float]:
        names = [
            *(
                f"the criterion {each.criterion.column}"
                + ("" if each.group is None else f" of {self.spec.groups[each.group].name}")
                for each in self.measures
            ),
            "the count",
        ]
        return {name: part.lets_through(0.1) for name, part in zip(names, self.parts, strict=False)}

    def plan_json(self) -> Json:
        ks = [each.rule.k for each in self.measures]
        groups = self.spec.groups
        criteria = [
            {"column": m.criterion.column, **({} if m.group is None else {"group": groups[m.group].name}), "k": k}
            for m, k in zip(self.measures, ks, strict=True)
        ]
        plan = {
            "type": "fixed",
            "max_trials": self.trials,
            "k": ks[0] if len(set(ks)) == 1 else None,
            "cpk": self.cpk,
            "criteria": criteria if ks[1:] else None,
            "accept": self.accept,
        }
        return {name: value for name, value in plan.items() if value is not None}

    def more_json(self) -> Json:
        return {} if self.states_p1 and self.spec.stated_beta else {"demonstrates": self.demonstrates}
