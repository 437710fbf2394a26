"""From the size of a lot and a severity to the rule that the lot is judged by."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.sampling.spec import LotSizePlan, SharePlan, StandardPlan, TabulatedPlan, plans_in, steps_of
from reportgen.formats import count
from reportgen.problems import InputError, Place, Problem
from reportgen.stats.sampling import mil_std_105e_letter, mil_std_105e_plan
from reportgen.stats.sampling.mil_std_105e import LARGEST_LOTS
from reportgen.stats.sampling.switching import Severity
from reportgen.stats.trials.boundary import Step

SEVERITIES: tuple[Severity, ...] = ("normal", "tightened", "reduced")
_SHOWN_SIZES = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)

Stages = tuple[Step, ...]


@dataclass(frozen=True)
class LotRule:
    """The plan for lots of `least` to `most` units under one severity. Its stages are cumulative."""

    least: int
    most: int | None
    severity: Severity
    stages: Stages
    """Empty where every criterion belongs to one of the `classes`."""
    k: float | None = None
    letter: str = ""
    classes: Mapping[str, Stages] = field(default_factory=dict, hash=False)
    """The stages of each class of defect that has an AQL of its own."""
    counts: str = ""
    """The class whose accept number has taken the place of the table's."""

    @property
    def parts(self) -> dict[str | None, Stages]:
        return {name: stages for name, stages in ((None, self.stages), *self.classes.items()) if stages}

    @property
    def trials(self) -> int:
        """The most that a lot can need."""
        return max(stages[-1].trials for stages in self.parts.values())

    @property
    def usable(self) -> bool:
        return self.most is None or self.trials <= self.most

    def to_json(self) -> Json:
        parts = {name: [asdict(step) for step in stages] for name, stages in self.parts.items()}
        more = {"stages": parts.pop(None, None), "classes": parts, "k": self.k, "code_letter": self.letter}
        given = {name: value for name, value in more.items() if value}
        return {"severity": self.severity, "from": self.least, "up_to": self.most, **given}


@dataclass(frozen=True)
class Scheme:
    """A test's plans, by lot size and severity."""

    plan: LotSizePlan
    lot_size: int | None = None
    """The spec's, for any lot whose size neither the log nor the record gives."""
    class_aqls: Mapping[str, float] = field(default_factory=dict, hash=False)
    has_unclassed: bool = True
    """Whether any criterion is left to the plan's own AQL."""
    accept: tuple[str, int] | None = None
    """Where every criterion has a class with an accept number: the class and number that replace the table's."""

    @property
    def start(self) -> Severity:
        return self.plan.severity if isinstance(self.plan, TabulatedPlan) else "normal"

    @property
    def switching(self) -> bool:
        return isinstance(self.plan, TabulatedPlan) and self.plan.switching

    @property
    def standard(self) -> StandardPlan | None:
        """The plan, if its figures are the built-in ones."""
        return self.plan if isinstance(self.plan, StandardPlan) and self.plan.built_in else None

    @cached_property
    def rules(self) -> Mapping[Severity, tuple[LotRule, ...]]:
        """Those of each severity that a lot can get, from the smallest lot up. Of a share, some examples."""
        severities = SEVERITIES if self.switching else (self.start,)
        return {each: tuple(map(self._accepting, rules)) for each in severities if (rules := self._tabulated(each))}

    def find(self, size: int, severity: Severity) -> LotRule | None:
        if isinstance(self.plan, SharePlan):
            return self._accepting(_share(self.plan, size))
        return next((each for each in self.rules.get(severity, ()) if each.least <= size <= (each.most or size)), None)

    def rule(self, size: int, severity: Severity, place: Place | None = None, lot: str | None = None) -> LotRule:
        """Raises InputError, at `place`, where there is none that a lot of this size can supply."""
        rule, whose = self.find(size, severity), f"lot {lot} has" if lot else "the lot has"
        under = f" under {severity} inspection" if self.switching else ""
        if rule is None:
            message = f"{whose} {count(size, 'unit')}, and the table has no plan for such a lot{under}."
            raise InputError(Problem("no_such_plan", message, place, "Correct the size, or extend the table."))
        if rule.trials > size:
            message = f"{whose} {count(size, 'unit')}, but its plan{under} needs a sample of {rule.trials:,}."
            hint = "Correct the size, or agree on another plan for so small a lot."
            if self.standard:
                hint += " The standard would have every unit inspected, which is no sampling plan."
            raise InputError(Problem("sample_exceeds_lot", message, place, hint))
        return rule

    def to_json(self) -> Json:
        """The figures that the spec only names, so that a lock holds them."""
        if isinstance(self.plan, SharePlan):
            return {"share": self.plan.trials}
        return {"table": [rule.to_json() for rules in self.rules.values() for rule in rules]}

    def _accepting(self, rule: LotRule) -> LotRule:
        if self.accept is None:
            return rule
        name, accept = self.accept
        return replace(rule, stages=(Step(rule.trials, accept, accept + 1),), counts=name)

    def _tabulated(self, severity: Severity) -> tuple[LotRule, ...]:
        if isinstance(self.plan, SharePlan):
            least = self.plan.at_least or 1
            return tuple(_share(self.plan, size) for size in (least, *(n for n in _SHOWN_SIZES if n > least)))
        if self.standard:
            return self._of_105e(self.standard, severity)
        assert isinstance(self.plan, TabulatedPlan)
        plans = plans_in(self.plan.table, severity)
        starts = [1, *((rows[0].up_to or 0) + 1 for rows in plans)]
        return tuple(
            LotRule(least, rows[0].up_to, severity, steps_of(rows), rows[-1].k)
            for least, rows in zip(starts, plans, strict=False)
        )

    def _of_105e(self, plan: StandardPlan, severity: Severity) -> tuple[LotRule, ...]:
        rules: list[LotRule] = []
        for least, most in zip((2, *(size + 1 for size in LARGEST_LOTS)), (*LARGEST_LOTS, None), strict=True):
            letter = mil_std_105e_letter(least, plan.level)
            if rules and rules[-1].letter == letter:
                rules[-1] = replace(rules[-1], most=most)
                continue
            aqls = [(None, plan.aql if self.has_unclassed else None), *self.class_aqls.items()]
            parts = {n: mil_std_105e_plan(letter, aql, severity, plan.sampling).stages for n, aql in aqls if aql}
            classes = {name: parts[name] for name in self.class_aqls}
            rules.append(LotRule(least, most, severity, parts.get(None, ()), None, letter, classes))
        return tuple(rules)


def _share(plan: SharePlan, size: int) -> LotRule:
    # In decimals, since in floats 7% of 100 is above 7.
    trials = max(math.ceil(Decimal(repr(plan.trials)) * size), plan.at_least or 1)
    trials, accept = min(trials, plan.at_most or trials), plan.accept or 0
    return LotRule(size, size, "normal", (Step(trials, accept, accept + 1),), plan.k)
