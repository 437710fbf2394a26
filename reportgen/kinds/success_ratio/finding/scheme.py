"""The lots of a test whose plan goes by their size, each judged by its own row of the table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial

import numpy as np

from reportgen.evaluation.contract import Json, Verdict, overall
from reportgen.evaluation.rows import Rows
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.evaluation.sampling.series import Judged, Series, judge_series
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.success_ratio.design.scheme import LotsDesign, RowDesign
from reportgen.kinds.success_ratio.finding import SuccessRatioFinding, check_order, counting
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.finding.rules import decide
from reportgen.kinds.success_ratio.log.lives import stopped_short
from reportgen.kinds.success_ratio.log.scheme import read
from reportgen.logs import Log
from reportgen.problems import Problems
from reportgen.spec.lots import EarlierLot
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.outlook import Outlook, outlook


@dataclass(frozen=True, eq=False)
class LotDecision(Decision):
    """A class with an AQL follows its own boundary, over the first units of the lot."""

    parts: Mapping[str | None, Decision] = field(default_factory=dict)
    """By each class that has an AQL; under None, by the plan's own rule."""
    held: bool = False
    """The switching rules allow no verdict yet."""

    @property
    def rejecting_classes(self) -> list[str]:
        counted = super().rejecting_classes
        return [
            n for n in self.defects if (self.parts[n].plan_verdict == "reject" if n in self.parts else n in counted)
        ]

    @property
    def verdict(self) -> Verdict:
        found = overall([super().verdict, *(each.plan_verdict for each in self.parts.values())])
        return "continue" if self.held or found is None else found

    def class_verdict(self, name: str) -> Verdict:
        return self.parts[name].plan_verdict if name in self.parts else super().class_verdict(name)

    def class_estimate(self, name: str) -> Estimate:
        own = self.parts.get(name)
        return own.estimate_of(own.trials, own.failures) if own else super().class_estimate(name)

    @cached_property
    def outlook(self) -> Outlook | None:
        """Of the part that needs the most further units."""
        running = [each for each in self.parts.values() if each.plan_verdict == "continue"]
        found = [ahead for each in running if (ahead := outlook(each.design.boundary, each.trials, each.failures))]
        if self.held or self.verdict != "continue" or not found:
            return None
        ahead = max(found, key=lambda each: np.inf if each.successes is None else each.successes)
        return replace(ahead, failures=None) if self.parts.keys() - {None} and ahead.successes else ahead


def decide_lot(design: RowDesign, trials: Trials, lot: str | None, rows: Rows) -> LotDecision:
    whole = decide(design, trials, lot, rows)
    own = {name: decide(each, trials, lot, rows) for name, each in design.own_classes.items()}
    parts: dict[str | None, Decision] = {} if design.spec.leading_class in own else {None: whole}
    parts.update(own.items())
    longest = max(parts.values(), key=lambda each: each.trials)
    values = {each.name: getattr(whole, each.name) for each in fields(whole)}
    values |= {name: getattr(longest, name) for name in ("counted", "uncounted", "not_counted")}
    values["defects"] = {**whole.defects, **{name: each.failures for name, each in own.items()}}
    return LotDecision(**values, parts=parts)


@dataclass(frozen=True)
class SeriesFinding(SuccessRatioFinding):
    """Its `design` is that of the weakest row."""

    lots_design: LotsDesign
    series: Series[LotDecision]

    def with_no_tests_counted(self) -> "SeriesFinding | None":
        """Each lot keeps the plan that it got."""
        if not self.trials.reasons:
            return None
        trials, decisions = self.trials.with_no_tests_counted(), []
        for lot in self.series.lots:
            again = decide_lot(self.lots_design.row(lot.rule), trials, lot.name, counting(trials, lot.name, self.short))
            decisions.append(replace(again, held=bool(lot.hold)))
        return replace(self, trials=trials, decisions=tuple(decisions))

    @property
    def uncounted_failures(self) -> list[int]:
        """With the defects that lie beyond the sample of their own class."""
        rows = set(super().uncounted_failures)
        for each in (each for lot in self.series.lots for each in lot.judged.decision.parts.values()):
            failures = self.trials.defects[each.design.spec.leading_class]
            rows.update(each.uncounted[failures[each.uncounted] > 0].tolist())
        return sorted(rows)

    def to_json(self) -> list[Json]:
        entries = super().to_json()
        for entry, lot in zip(entries, self.series.lots, strict=True):
            decision = lot.judged.decision
            design = decision.design
            entry |= lot.to_json() | {"plan": None}
            if lot.size:
                entry["plan"] = design.plan_json() | {"max_trials": lot.rule.trials, "row": lot.rule.to_json()}
                entry |= {"risks": {"alpha": design.alpha, "beta": design.beta}, "demonstrates": design.demonstrates}
            for each in entry.get("classes", ()):
                each["trials"] = decision.parts.get(each["name"], decision).trials
        return entries


def outcomes_of(design: LotsDesign, lot: EarlierLot, rule: LotRule) -> set[str]:
    """What can have become of a lot with these counts. They do not tell in which stage each failure came."""
    test = design.spec
    found: dict[str | None, int] = {name: lot.defects.get(name, lot.failures) for name in test.classes}
    unclassed = lot.failures if lot.unclassed is None or not test.classes else lot.unclassed
    found[None] = found[test.leading_class] if test.leading_class else unclassed
    rejects = any(found[name] > each.accept for name, each in test.classes.items() if name not in rule.classes)
    accepts, above = not rejects, False
    for name, stages in rule.parts.items():
        failures, steps = found[name], (*stages[:-1], replace(stages[-1], accept=(stages[-1].reject or 1) - 1))
        starts = (0, *(step.trials for step in steps))
        rejects |= any(n < lot.trials and failures >= (s.reject or np.inf) for n, s in zip(starts, steps, strict=False))
        accepts &= any(s.trials <= lot.trials and s.accept is not None and failures <= s.accept for s in steps)
        above |= failures > (stages[-1].accept or 0)
    return {*["rejected"] * rejects, *["marginal" if above else "accepted"] * accepts}


def find_lots(design: LotsDesign, log: Log) -> SeriesFinding:
    trials, problems = read(design, log), Problems()
    short, warnings = stopped_short(design.spec, trials), list(trials.warnings)

    def judge(lot: str | None, rule: LotRule) -> Judged[LotDecision]:
        rows = counting(trials, lot, short)
        row = design.checked_row(rule) if len(rows) else design.row(rule)
        decision = decide_lot(row, trials, lot, rows)
        for each in decision.parts.values():
            warnings.extend(check_order(each, trials, rows, problems))
        problems.raise_if_any()
        above = any(each.failures > (rule.parts[name][-1].accept or 0) for name, each in decision.parts.items())
        tested = max(each.trials for each in decision.parts.values())
        defective = min(tested, int(trials.failures[decision.counted].sum())) if decision.defects else decision.failures
        defects: dict[str | None, int] = dict(decision.defects.items())
        if defects and not design.spec.leading_class:
            defects[None] = decision.parts[None].failures
        return Judged(decision.verdict, tested, defective, decision, above, defects)

    series = judge_series(design.scheme, trials, judge, partial(outcomes_of, design))
    decisions = tuple(replace(lot.judged.decision, held=bool(lot.hold)) for lot in series.lots)
    warned = tuple(dict.fromkeys([*warnings, *series.warnings]))
    return SeriesFinding(design.weakest, trials, decisions, warned, short, design, series)
