"""A test by variables with its log: the verdict of each lot, and what is irregular about it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.evaluation.contract import Finding, Json, Verdict, overall
from reportgen.evaluation.order import check_dates, check_numbers_rise
from reportgen.evaluation.rows import Rows
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.evaluation.sampling.series import Judged, Series, judge_series
from reportgen.evaluation.trials.reading import Trials
from reportgen.formats import exact, listing, number, with_unit
from reportgen.kinds.variables.design import VariablesDesign, VariablesScheme
from reportgen.kinds.variables.finding.decision import Decision, decide, judged_on
from reportgen.kinds.variables.finding.sample import Sample
from reportgen.kinds.variables.log import read
from reportgen.logs import Log
from reportgen.problems import Problem, Problems
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.intervals import clopper_pearson
from reportgen.stats.variables.fit import batches_alike

_BATCHES_DIFFER = 0.01
_SORTED_BY_CHANCE = 7
"""Fewer readings than this may well come in order."""
_LARGEST = 1e100


@dataclass(frozen=True)
class VariablesFinding(Finding):
    design: VariablesDesign
    trials: Trials
    decisions: tuple[Decision, ...]
    row_warnings: tuple[Problem, ...]
    series: Series[Decision] | None = None
    """Where the plan goes by the size of the lot."""

    @property
    def verdict(self) -> Verdict | None:
        return overall(each.verdict for each in self.decisions)

    @property
    def complete(self) -> bool:
        return all(each.verdict != "continue" for each in self.decisions)

    @property
    def no_tests(self) -> int:
        return int(self.trials.void.sum())

    def with_no_tests_counted(self) -> "VariablesFinding | None":
        if not self.trials.reasons:
            return None
        trials = self.trials.with_no_tests_counted()
        decisions = (
            replace(decide(e.design, trials, e.lot, trials.counting(e.lot)), held=e.held) for e in self.decisions
        )
        return replace(self, trials=trials, decisions=tuple(decisions))

    @property
    def uncounted_failures(self) -> list[int]:
        ended = [each.uncounted for each in self.decisions if not each.awaited_lots]
        return sorted(row for rows in ended for row in rows[self.trials.failed[rows]].tolist())

    @cached_property
    def overturned(self) -> list[Decision]:
        """The accepted lots whose readings would not pass with those of their surplus units."""

        def with_surplus(each: Decision) -> Decision:
            rows = self.trials.counting(each.lot)
            return judged_on(each.design, self.trials, each.lot, rows, rows)

        surplus = (each for each in self.decisions if each.verdict == "accept" and len(each.uncounted))
        return [each for each in surplus if not all(sample.passes for sample in with_surplus(each).samples)]

    def batches_differ(self, sample: Sample) -> tuple[str, float] | None:
        """Where pooled groups or lots have other means: which, with the p-value."""
        test = self.design.spec
        lots = np.array(self.trials.log.words("lot"))[sample.rows] if test.lots[1:] and not test.by_lot else None
        groups = self.trials.group[sample.rows] if test.groups else None
        for name, batches in (("lots" if test.lots_are_groups else "groups", groups), ("lots", lots)):
            chance = None if batches is None or not sample.sd else batches_alike(sample.scaled, batches)
            if chance is not None and chance < _BATCHES_DIFFER:
                return name, chance
        return None

    def to_json(self) -> list[Json]:
        entries = [self._entry(each) for each in self.decisions]
        for entry, lot in zip(entries, self.series.lots if self.series else (), strict=False):
            own = lot.judged.decision.design
            entry |= {**lot.to_json(), "plan": own.plan_json() if lot.size else None}
        return entries

    def _entry(self, decision: Decision) -> Json:
        groups = self.design.spec.groups
        quotas = [
            {"name": each.name, "quota": each.trials, "trials": int(own.sum())}
            | {"failures": int(self.trials.failed[decision.counted][own].sum())}
            for each, own in ((each, self.trials.group[decision.counted] == n) for n, each in enumerate(groups))
        ]
        return {
            "id": self.design.spec.id,
            "lot": decision.lot,
            "verdict": decision.verdict,
            "trials": decision.trials,
            "failures": decision.failures,
            "counted_failures": decision.misfires,
            "contradicted": decision.contradicted,
            "estimate": {
                **asdict(decision.estimate),
                "method": "variables",
                "provisional": decision.verdict == "continue",
            },
            "by_count": {**asdict(decision.by_count), "method": "clopper_pearson"},
            "no_tests": int(self.trials.void[self.trials.lots[decision.lot]].sum()),
            "not_counted": len(decision.uncounted),
            "criteria": [
                each.to_json() | ({} if each.measure.group is None else {"group": groups[each.measure.group].name})
                for each in decision.samples
            ],
            **({"groups": quotas} if groups else {}),
        }

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """Lots that are judged apart have no one figure, and to pool them would hide a bad one."""
        only, *others = self.decisions
        if others or only.estimate.value is None:
            return None
        estimate = only.estimate_at(confidence)
        bound = estimate.lower_one_sided or 0
        return clopper_pearson(only.trials, only.failures, confidence) if only.count_rules_out(bound) else estimate

    def reliability_assumptions(self) -> Sequence[str]:
        return self.design.assumptions


def find(design: VariablesDesign, log: Log) -> VariablesFinding:
    trials, problems = read(design.spec, log), Problems()
    problems.extend(_beyond_computing(design, trials))
    problems.raise_if_any()
    series = _series(design, trials) if isinstance(design, VariablesScheme) else None
    if series:
        decisions = [replace(each.judged.decision, held=bool(each.hold)) for each in series.lots]
    else:
        decisions = [decide(design, trials, lot, trials.counting(lot)) for lot in trials.lots]
    warnings = [*trials.warnings, *(series.warnings if series else ())]
    for each in decisions:
        problems.extend(_too_coarse(each, trials.log))
        warnings += _check_order(each, trials, trials.counting(each.lot), problems)
    problems.raise_if_any()
    return VariablesFinding(design, trials, tuple(decisions), tuple(warnings), series)


def _series(design: VariablesScheme, trials: Trials) -> Series[Decision]:
    def judge(lot: str | None, rule: LotRule) -> Judged[Decision]:
        decision = decide(design.for_rule(rule), trials, lot, trials.counting(lot))
        return Judged(decision.verdict, decision.trials, decision.failures, decision)

    return judge_series(design.scheme, trials, judge)


def _beyond_computing(design: VariablesDesign, trials: Trials) -> Iterator[Problem]:
    for column in dict.fromkeys(each.criterion.column for each in design.measures):
        for row, reading in enumerate(trials.log.numbers[column]):
            if reading and abs(reading) > _LARGEST:
                message = f"{column} is {exact(reading)}, which is too large to be a reading."
                yield Problem("not_a_number", message, trials.log.places[row], "Correct it, or empty the cell.")


def _too_coarse(decision: Decision, log: Log) -> Iterator[Problem]:
    """Where rounding hides the spread, the readings can give no verdict."""
    for each in decision.samples if decision.full and not decision.count_rejects else ():
        criterion, whose = each.measure.criterion, f" from lot {decision.lot}" if decision.lot else ""
        hint = "Record the readings with more digits, as measured. Readings this coarse can only be counted: "
        hint += "use 'kind: success_ratio'."
        if each.sd == 0 and not (criterion.sigma and (len(each.rows) < 4 or each.coarse)):
            message = f"every reading of {criterion.column}{whose} is {exact(each.readings[0])}: they show no spread."
            yield Problem("no_spread", message, log.places[each.rows[0]], hint)
        elif len(each.rows) > 1 and each.step > each.own_spread:
            step, spread = (
                with_unit(text, criterion.unit) for text in (exact(each.step), number(each.own_spread, digits=3))
            )
            message = f"{criterion.column}{whose} goes in steps of {step}, above its standard deviation of {spread}."
            yield Problem("too_coarse", message, log.places[each.rows[0]], hint)


def _check_order(decision: Decision, trials: Trials, rows: Rows, problems: Problems) -> list[Problem]:
    """With more units than the plan takes, their order chooses those that count."""
    design, log = decision.design, trials.log
    if not len(decision.uncounted):
        return []
    series = [rows[trials.group[rows] == n] for n in np.unique(trials.group[decision.uncounted]).tolist()]
    columns = {
        m.criterion.column for m in design.measures for own in series if _in_order(m.criterion.readings(log)[own])
    }
    if columns:
        message = f"the log has more units than the plan takes, and is sorted by {listing(sorted(columns))}."
        hint = f"Only the first count: put the rows in the order run, or agree on a plan of {len(rows):,} trials."
        problems.add("sorted_readings", message, log.places[decision.uncounted[0]], hint)
    for own in series:
        check_numbers_rise(log, "trial", own.tolist(), problems)

    def outcome(ordered: Sequence[int]) -> tuple[Verdict, object]:
        other = decide(design, trials, decision.lot, np.array(ordered))
        return other.verdict, sorted(other.counted.tolist())

    return [] if problems else check_dates(log, rows.tolist(), outcome, problems)


def _in_order(readings: np.ndarray) -> bool:
    steps = np.diff(readings[np.isfinite(readings)])
    return bool(np.count_nonzero(steps) >= _SORTED_BY_CHANCE - 1 and ((steps >= 0).all() or (steps <= 0).all()))
